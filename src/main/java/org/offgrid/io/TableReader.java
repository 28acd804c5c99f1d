package org.offgrid.io;

import static org.offgrid.io.FileFormatException.quote;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.offgrid.io.TextLines.Line;

/** Reads a text table in one pass, so that it may come from a pipe. */
final class TableReader {
  private static final int SAMPLE_LINES = 400;
  private static final int SAMPLE_CHARS = 1 << 18;
  private static final int FEWEST_SAMPLE_LINES = 4;

  private final Path file;
  private final TableLayout layout;
  private final int[] columns;
  private final Cells cells;
  private final NumberParser parser = new NumberParser();
  private final DecimalMarks marks;
  private final NumberBuffer numbers;
  private long emptyRow;

  private TableReader(Path file, TableLayout layout, int[] columns) {
    this.file = file;
    this.layout = layout;
    this.columns = columns;
    cells = new Cells(layout.separator());
    marks = new DecimalMarks(file, layout.separator());
    numbers = new NumberBuffer("reading " + file);
  }

  static NumericArray read(Path file, TextLines lines, int skipRows, ColumnChoice choice)
      throws IOException {
    Line lastSkipped = null;
    for (int i = 0; i < skipRows; i++) {
      lastSkipped = lines.next();
      if (lastSkipped == null) {
        throw new FileFormatException(file, "ends within the " + skipRows + " lines to be skipped");
      }
    }
    List<Line> sample = new ArrayList<>();
    List<Line> comments = new ArrayList<>();
    takeSample(lines, sample, comments);
    TableLayout layout = new TableLayout(file, sample, comments);
    int[] columns = choice.resolve(layout.width(), layout.headers());
    TableDoubts doubts = new TableDoubts(file, layout);
    doubts.refuseRowNumbers(choice);
    doubts.refuseDecimalCommasAsColumns(columns, choice);

    TableReader reader = new TableReader(file, layout, columns);
    for (Line line : sample) {
      if (line.number() > layout.lastHeadingLine()) {
        reader.readRow(line);
        reader.seeAllDecimalMarks(line.number());
      }
    }
    for (Line line; (line = lines.next()) != null; ) {
      if (!isBlankOrComment(line.text())) {
        reader.readRow(line);
      }
    }
    reader.marks.requireSettled();
    NumericArray table = reader.numbers.toArray(columns.length);
    doubts.refuseCountLine(table.shape()[0]);
    if (lastSkipped != null) {
      doubts.warnOfSkippedData(lastSkipped, table.shape()[0]);
    }
    return table;
  }

  private static void takeSample(TextLines lines, List<Line> sample, List<Line> comments)
      throws IOException {
    int chars = 0;
    while (sample.size() < (chars < SAMPLE_CHARS ? SAMPLE_LINES : FEWEST_SAMPLE_LINES)) {
      Line line = lines.next();
      if (line == null) {
        return;
      }
      if (!isBlankOrComment(line.text())) {
        sample.add(line);
        chars += line.text().length();
      } else if (!line.text().isBlank()
          && comments.size() < SAMPLE_LINES
          && line.text().length() < SAMPLE_CHARS / 16) {
        comments.add(line);
      }
    }
  }

  private static boolean isBlankOrComment(String line) {
    for (int i = 0; i < line.length(); i++) {
      char c = line.charAt(i);
      if (!Cells.isBlank(c)) {
        return c == '%' || (c == '#' && !NumberParser.isSpreadsheetError(line, i));
      }
    }
    return true;
  }

  private void readRow(Line line) throws FileFormatException {
    int filled = cells.split(line.text()).filledCount();
    if (filled == 0) {
      // Spreadsheets leave such rows below a table. Inside one, they are missing data.
      emptyRow = emptyRow == 0 ? line.number() : emptyRow;
      return;
    }
    if (emptyRow != 0) {
      throw new FileFormatException(file, emptyRow, "every cell is empty; fill or delete the row");
    }
    if (cells.hasOpenQuote()) {
      throw refusal(line, "a quotation mark is not closed; keep each row on one line");
    }
    if (cells.count() < layout.width() || filled > layout.width()) {
      int count = Math.min(cells.count(), Math.max(filled, layout.width()));
      throw refusal(
          line,
          quote(line.text())
              + " has "
              + count
              + (count == 1 ? " cell" : " cells")
              + ", but the table has "
              + layout.width()
              + (layout.width() == 1 ? " column" : " columns"));
    }
    for (int column : columns) {
      if (!parser.parse(cells, column)) {
        throw refusal(
            line, "column " + (column + 1) + ": " + NumberParser.whyNot(cells.text(column)));
      }
      if (!Double.isFinite(parser.real()) || !Double.isFinite(parser.imaginary())) {
        throw refusal(
            line,
            "column "
                + (column + 1)
                + ": "
                + quote(cells.text(column))
                + " is too large for a double");
      }
      marks.see(parser, cells, column, line.number());
      numbers.add(parser);
    }
  }

  /** The columns that were not picked also tell what a comma or a point means in this file. */
  private void seeAllDecimalMarks(long line) throws FileFormatException {
    for (int cell = 0; cell < cells.count(); cell++) {
      if (parser.parse(cells, cell)) {
        marks.see(parser, cells, cell, line);
      }
    }
  }

  private FileFormatException refusal(Line line, String reason) {
    String hint =
        line.number() == layout.firstDataLine() && layout.headers().isEmpty()
            ? " (if this line is not data, skip it with --skip-rows " + line.number() + ")"
            : "";
    return new FileFormatException(file, line.number(), reason + hint);
  }
}
