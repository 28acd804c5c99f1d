package org.offgrid.io;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.offgrid.io.TextLines.Line;

/**
 * What the first lines of a table reveal: its separator and width, where the data begin and what
 * the columns are called.
 */
final class TableLayout {
  private final Path file;
  private final char separator;
  private final List<SampleRow> headings;
  private final List<SampleRow> data;
  private final int width;
  private final List<List<String>> headers = new ArrayList<>();

  /**
   * Studies a sample: the file's first lines that are not comments, and the comments among them.
   */
  TableLayout(Path file, List<Line> sample, List<Line> comments) throws FileFormatException {
    this.file = file;
    separator = Separators.choose(sample);
    List<SampleRow> rows = sample.stream().map(this::cut).filter(row -> row.filled() > 0).toList();
    int usual = usualWidth(rows);
    int count = Headings.count(file, rows, usual);
    headings = rows.subList(0, count);
    data = rows.subList(count, rows.size());
    // A column that has a name counts even if it is empty.
    int named = count == 0 ? 0 : rows.get(count - 1).filled();
    width = named > usual && data.get(0).fits(named) ? named : usual;
    findHeaders();
    if (headers.isEmpty() && named > 1) {
      refuseMisfitHeader(rows.get(count - 1));
    }
    findHeadersIn(comments);
  }

  char separator() {
    return separator;
  }

  int width() {
    return width;
  }

  /** The lines of text above the data, comments aside. */
  List<SampleRow> headings() {
    return headings;
  }

  /** The sample's rows of data; there is at least one. */
  List<SampleRow> data() {
    return data;
  }

  /** The lines above the data, comments included, that have a name for each column. */
  List<List<String>> headers() {
    return headers;
  }

  long firstDataLine() {
    return data.get(0).line().number();
  }

  /** The header's line, after which even an empty row is data; or else the line above the data. */
  long lastHeadingLine() {
    SampleRow last = headings.isEmpty() ? null : headings.get(headings.size() - 1);
    if (last == null && width == 1) {
      return 0; // A lone "" is a missing value, not a spreadsheet's margin.
    }
    return last != null && last.isHeader(width) ? last.line().number() : firstDataLine() - 1;
  }

  SampleRow cut(Line line) {
    return SampleRow.of(line, separator);
  }

  /** The commonest cell count, less the columns at the end that are always empty. */
  private int usualWidth(List<SampleRow> rows) throws FileFormatException {
    List<SampleRow> body = rows.stream().filter(SampleRow::hasNumber).toList();
    Map<Integer, Integer> votes = new HashMap<>();
    for (SampleRow row : body) {
      // Numbers outvote prose, so that a title with a year in it does not set the width.
      votes.merge(row.cells().size(), row.numeric().get(0) ? 2 : 1, Integer::sum);
    }
    int usual =
        body.stream()
            .map(row -> row.cells().size())
            .max(Comparator.comparing(count -> votes.getOrDefault(count, 0)))
            .orElseThrow(() -> noNumbers(rows));
    return body.stream()
        .filter(row -> row.cells().size() == usual)
        .mapToInt(SampleRow::filled)
        .max()
        .orElseThrow();
  }

  private FileFormatException noNumbers(List<SampleRow> rows) {
    for (SampleRow row : rows) {
      for (String cell : row.cells()) {
        if (NumberParser.isNumberLike(cell)) {
          return new FileFormatException(file, row.line().number(), NumberParser.whyNot(cell));
        }
      }
    }
    return new FileFormatException(
        file,
        rows.isEmpty()
            ? "holds no numbers"
            : "has no row of numbers up to line " + rows.get(rows.size() - 1).line().number());
  }

  private void findHeaders() {
    for (SampleRow row : headings) {
      boolean quoted =
          row.line().text().startsWith("\"") && data.get(0).line().text().startsWith("\"");
      if (row.filled() == width) {
        headers.add(row.cells().subList(0, width));
      } else if (quoted && row.cells().size() == width - 1) { // R gives its row names no heading.
        List<String> names = new ArrayList<>(row.cells());
        names.add(0, "");
        headers.add(names);
      }
    }
  }

  /** Prose puts a space after its commas; a header that does not fit betrays a misread table. */
  private void refuseMisfitHeader(SampleRow row) throws FileFormatException {
    if (separator != Cells.BLANKS && !row.line().text().contains(separator + " ")) {
      long line = row.line().number();
      throw new FileFormatException(
          file,
          line,
          "the header has "
              + row.filled()
              + " names, but the rows have "
              + width
              + " cells; mend it, or skip it with --skip-rows "
              + line);
    }
  }

  /** numpy.savetxt writes its header as a comment. */
  private void findHeadersIn(List<Line> comments) {
    for (int i = comments.size() - 1; i >= 0; i--) {
      String text = comments.get(i).text().replaceFirst("^[\\s#%]+", "");
      for (char mark : new char[] {separator, ',', Cells.BLANKS}) {
        Cells names = new Cells(mark).split(text);
        if (comments.get(i).number() < firstDataLine() && names.filledCount() == width) {
          headers.add(names.texts().subList(0, width));
          break;
        }
      }
    }
  }
}
