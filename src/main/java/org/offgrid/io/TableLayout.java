package org.offgrid.io;

import static org.offgrid.io.FileFormatException.quote;

import java.lang.System.Logger.Level;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.offgrid.io.TextLines.Line;

/**
 * What the first lines of a table reveal: its separator and width, where the data begin and what
 * the columns are called.
 *
 * <p>A line is left out as a title or header only if it cannot be a damaged row of data. Any other
 * line is handed on as data, where it either parses or gives an error.
 */
final class TableLayout {
  private static final Pattern WORD = Pattern.compile("\\p{L}{3}");
  private static final Pattern SPACED_WORD = Pattern.compile("\\s\\p{L}{4}");

  /** A line's cells, how many of them come before its padding, and which are numbers. */
  private record Row(Line line, List<String> cells, int filled, List<Boolean> numeric) {
    boolean hasNumber() {
      return numeric.contains(true);
    }
  }

  private final Path file;
  private final char separator;
  private final List<Row> rows = new ArrayList<>();
  private final List<List<String>> headers = new ArrayList<>();
  private final int width;
  private final int first;

  /**
   * Studies a sample: the file's first lines that are not comments, and the comments among them.
   */
  TableLayout(Path file, List<Line> sample, List<Line> comments) throws FileFormatException {
    this.file = file;
    separator = Separators.choose(sample);
    for (Line line : sample) {
      Row row = cut(line);
      if (row.filled() > 0) {
        rows.add(row);
      }
    }
    List<Row> body = rows.stream().filter(Row::hasNumber).toList();
    if (body.isEmpty()) {
      throw noNumbers();
    }
    int bodyWidth = usualWidth(body);
    first = firstDataRow(body, bodyWidth);
    width = readHeaders(bodyWidth, comments);
  }

  char separator() {
    return separator;
  }

  int width() {
    return width;
  }

  long firstDataLine() {
    return rows.get(first).line().number();
  }

  /** The last line of a header that is right above the data, or else the line above the data. */
  long lastHeadingLine() {
    return first > 0 && width > 1 && isHeader(rows.get(first - 1), width)
        ? rows.get(first - 1).line().number()
        : firstDataLine() - 1;
  }

  /** The lines above the data that have a name for each column. */
  List<List<String>> headers() {
    return headers;
  }

  /** The lines of text above the data, comments aside. */
  List<Line> preamble() {
    return rows.subList(0, first).stream().map(Row::line).toList();
  }

  /** The cells of the sample's data rows. */
  List<List<String>> data() {
    return rows.subList(first, rows.size()).stream().map(Row::cells).toList();
  }

  /** Whether a line has the shape of this table's rows. */
  boolean looksLikeData(Line line) {
    Row row = cut(line);
    Row model = rows.get(first);
    return row.filled() == model.filled() && row.numeric().equals(model.numeric());
  }

  List<String> cells(Line line) {
    return cut(line).cells();
  }

  private Row cut(Line line) {
    Cells cells = new Cells(separator).split(line.text());
    NumberParser parser = new NumberParser();
    List<Boolean> numeric = new ArrayList<>();
    for (int cell = 0; cell < cells.count(); cell++) {
      numeric.add(parser.parse(cells, cell));
    }
    return new Row(line, cells.texts(), cells.filledCount(), numeric);
  }

  private FileFormatException noNumbers() {
    for (Row row : rows) {
      for (String cell : row.cells()) {
        if (NumberParser.isNumberLike(cell)) {
          return new FileFormatException(file, row.line().number(), TableReader.whyNot(cell));
        }
      }
    }
    return new FileFormatException(
        file,
        rows.isEmpty()
            ? "holds no numbers"
            : "has no row of numbers in its first " + rows.size() + " lines of text");
  }

  /** The commonest cell count, less the columns at the end that are always empty. */
  private static int usualWidth(List<Row> body) {
    Map<Integer, Integer> votes = new HashMap<>();
    for (Row row : body) {
      // Numbers outvote prose, so that a title with a year in it does not set the width.
      votes.merge(row.cells().size(), row.numeric().get(0) ? 2 : 1, Integer::sum);
    }
    int usual =
        body.stream()
            .map(row -> row.cells().size())
            .max(Comparator.comparing(count -> votes.getOrDefault(count, 0)))
            .orElseThrow();
    return body.stream()
        .filter(row -> row.cells().size() == usual)
        .mapToInt(Row::filled)
        .max()
        .orElseThrow();
  }

  private int firstDataRow(List<Row> body, int bodyWidth) {
    boolean[] numericColumn = new boolean[bodyWidth];
    List<Row> full = body.stream().filter(row -> row.cells().size() >= bodyWidth).toList();
    for (int c = 0; c < bodyWidth; c++) {
      int column = c;
      numericColumn[c] =
          2 * full.stream().filter(row -> row.numeric().get(column)).count() >= full.size();
    }
    int last = rows.lastIndexOf(body.get(body.size() - 1));
    int index = 0;
    while (index < last && isText(index, numericColumn)) {
      index++;
    }
    return index;
  }

  private boolean isText(int index, boolean[] numericColumn) {
    Row row = rows.get(index);
    int numbers = 0;
    int words = 0;
    for (int c = 0; c < Math.min(row.filled(), numericColumn.length); c++) {
      String cell = row.cells().get(c);
      if (numericColumn[c] && !cell.isEmpty()) {
        // "2024 survey" starts like a number, but goes on with a word.
        boolean number =
            row.numeric().get(c)
                || NumberParser.isMissing(cell)
                || (NumberParser.isNumberLike(cell) && !SPACED_WORD.matcher(cell).find());
        numbers += number ? 1 : 0;
        words += number ? 0 : 1;
      }
    }
    boolean fits =
        row.cells().size() >= numericColumn.length && row.filled() <= numericColumn.length;
    if (numbers == 0) {
      // A label with empty cells after it is a row whose numbers are missing, if a header is above.
      return words > 0
          || !fits
          || rows.subList(0, index).stream().noneMatch(r -> isHeader(r, numericColumn.length));
    }
    boolean headerBelow = index + 1 < rows.size() && nextHeaderIsNear(index, numericColumn.length);
    boolean headerAbove =
        index > 0
            && numericColumn.length > 1
            && isHeader(rows.get(index - 1), numericColumn.length);
    boolean prose = WORD.matcher(row.line().text()).find() && (words > 0 || !fits);
    // Names such as "2theta" start like numbers, but stand beside other names.
    boolean names = !row.hasNumber() && words >= numbers && !headerAbove;
    if (names || (prose && headerBelow)) {
      return true;
    }
    if (prose && words > 0 && !headerAbove && (!fits || words > numbers)) {
      System.getLogger(TableLayout.class.getName())
          .log(
              Level.INFO,
              file
                  + ", line "
                  + row.line().number()
                  + ": "
                  + quote(row.line().text())
                  + " is taken as a heading, not as data");
      return true;
    }
    return false;
  }

  /** Whether a header follows with no row of plain numbers in between. */
  private boolean nextHeaderIsNear(int index, int bodyWidth) {
    for (Row row : rows.subList(index + 1, rows.size())) {
      if (isHeader(row, bodyWidth)) {
        return true;
      }
      if (row.numeric().get(0)
          || (row.hasNumber()
              && row.filled() == bodyWidth
              && row.numeric().stream().filter(n -> n).count() > 1)) {
        return false;
      }
    }
    return false;
  }

  private static boolean isHeader(Row row, int bodyWidth) {
    return row.filled() == bodyWidth && row.cells().stream().noneMatch(NumberParser::isNumberLike);
  }

  /** Collects the headers and returns the table's width, to which they may add empty columns. */
  private int readHeaders(int bodyWidth, List<Line> comments) throws FileFormatException {
    int padded = rows.get(first).cells().size();
    int named = first == 0 ? 0 : rows.get(first - 1).filled();
    int tableWidth = named > bodyWidth && named <= padded ? named : bodyWidth;
    for (Row row : rows.subList(0, first)) {
      if (row.filled() == tableWidth) {
        headers.add(row.cells().subList(0, tableWidth));
      } else if (row.filled() == tableWidth - 1
          && row.line().text().startsWith("\"")
          && rows.get(first).line().text().startsWith("\"")
          && row.cells().size() < tableWidth) {
        // R writes no heading above its row names.
        List<String> names = new ArrayList<>(row.cells());
        names.add(0, "");
        headers.add(names);
      }
    }
    if (headers.isEmpty() && named > 1 && separator != Cells.BLANKS) {
      Line above = rows.get(first - 1).line();
      if (!above.text().contains(separator + " ")) {
        throw new FileFormatException(
            file,
            above.number(),
            "the header has "
                + named
                + " names, but the rows have "
                + tableWidth
                + " cells; mend it, or skip it with --skip-rows "
                + above.number());
      }
    }
    for (int i = comments.size() - 1; i >= 0; i--) {
      Line comment = comments.get(i);
      if (comment.number() < firstDataLine()) {
        String text = comment.text().replaceFirst("^[\\s#%]+", "");
        for (char mark : new char[] {separator, ',', Cells.BLANKS}) {
          Cells names = new Cells(mark).split(text);
          if (names.filledCount() == tableWidth) {
            headers.add(names.texts().subList(0, tableWidth));
            break;
          }
        }
      }
    }
    return tableWidth;
  }
}
