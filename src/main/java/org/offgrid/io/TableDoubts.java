package org.offgrid.io;

import static org.offgrid.io.FileFormatException.quote;

import java.lang.System.Logger.Level;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.offgrid.io.TextLines.Line;

/** Tables whose every cell parses, but which probably do not mean what they seem to. */
record TableDoubts(Path file, TableLayout layout) {
  /** In a shorter table, a first row that holds the row count may well be chance. */
  private static final int FEWEST_COUNTED_ROWS = 20;

  /** pandas and R put row numbers first, which would pass for a coordinate. */
  void refuseRowNumbers(ColumnChoice choice) throws FileFormatException {
    List<List<String>> headers = layout.headers();
    if (choice.isAll()
        && !headers.isEmpty()
        && headers.stream().allMatch(names -> names.get(0).isEmpty())) {
      throw new FileFormatException(
          file,
          layout.firstDataLine(),
          "column 1 has no name, so it may hold row numbers; pick the columns to read, as in "
              + file
              + (layout.width() > 2 ? ":2,3" : ":2"));
    }
  }

  /** "3,14" on every line is two columns of integers, unless something hints at one of decimals. */
  void refuseDecimalCommasAsColumns(int[] columns, ColumnChoice choice) throws FileFormatException {
    boolean secondAskedFor = !choice.isAll() && Arrays.stream(columns).anyMatch(c -> c == 1);
    List<List<String>> data = layout.data().stream().map(SampleRow::cells).toList();
    if (layout.separator() != ','
        || layout.width() != 2
        || secondAskedFor
        || !layout.headers().isEmpty()
        || !data.stream()
            .allMatch(row -> String.join(",", row).matches("[-+]?\\d+(,\\d+([eE][-+]?\\d+)?)?"))) {
      return;
    }
    // One word, perhaps with a unit, reads as the name of one column and not as a title.
    List<SampleRow> above = layout.headings();
    boolean oneHeading =
        !above.isEmpty()
            && above.get(above.size() - 1).line().text().strip().matches("\\S+( [(\\[].*)?");
    for (List<String> row : data) {
      String text = String.join(",", row);
      if (row.size() == 2 && (oneHeading || text.matches("-0,.*|.*,0\\d.*|[-+]?\\d,\\d{7,}.*"))) {
        throw new FileFormatException(
            file,
            layout.firstDataLine(),
            "rows such as "
                + quote(text)
                + " are ambiguous; if they are single numbers, write decimal points or end each"
                + " line with a semicolon, and if they are two columns, ask for "
                + file
                + ":1,2");
      }
    }
  }

  /** Some formats start with a line of counts that is as wide as the data. */
  void refuseCountLine(int rows) throws FileFormatException {
    List<List<String>> data = layout.data().stream().map(SampleRow::cells).toList();
    if (holdsCount(data.get(0), rows - 1)) {
      String count = Integer.toString(rows - 1);
      int column = data.get(0).indexOf(count);
      long integers = data.stream().filter(row -> row.get(column).matches("[-+]?\\d+")).count();
      if (2 * integers < data.size()) {
        throw new FileFormatException(
            file,
            layout.firstDataLine(),
            "this line seems to hold counts, not data, since "
                + count
                + " rows follow it; skip it with --skip-rows "
                + layout.firstDataLine()
                + ", or write "
                + count
                + ".0 if it is data");
      }
    }
  }

  /** One --skip-rows serves every table of a command, and so can hit one that needs none. */
  void warnOfSkippedData(Line lastSkipped, int rows) {
    SampleRow skipped = layout.cut(lastSkipped);
    if (layout.headings().isEmpty()
        && skipped.numeric().equals(layout.data().get(0).numeric())
        && !holdsCount(skipped.cells(), rows)) {
      System.getLogger(TableDoubts.class.getName())
          .log(
              Level.WARNING,
              file
                  + ", line "
                  + lastSkipped.number()
                  + ": skipped as asked, but "
                  + quote(lastSkipped.text())
                  + " looks like data; to keep it, put a comment line above it");
    }
  }

  private static boolean holdsCount(List<String> cells, int count) {
    return count >= FEWEST_COUNTED_ROWS
        && cells.contains(Integer.toString(count))
        && cells.stream().allMatch(cell -> cell.matches("\\d*"));
  }
}
