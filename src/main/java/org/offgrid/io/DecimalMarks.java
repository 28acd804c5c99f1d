package org.offgrid.io;

import static org.offgrid.io.FileFormatException.quote;

import java.nio.file.Path;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Makes sure that a table's commas are decimal marks, and do not group thousands. */
final class DecimalMarks {
  private static final Pattern MAYBE_THOUSANDS = Pattern.compile("[-+\u2212]?[1-9]\\d{0,2},\\d{3}");

  private record Sighting(long line, String cell) {}

  private final Path file;
  private @Nullable Sighting firstPoint;
  private @Nullable Sighting firstComma;
  private boolean commaIsDecimal;

  DecimalMarks(Path file, char separator) {
    this.file = file;
    commaIsDecimal = separator == ';'; // Semicolons are used because the comma is taken.
  }

  /** Takes note of the cell that the parser has just read. */
  void see(NumberParser parsed, Cells cells, int cell, long line) throws FileFormatException {
    if (parsed.hasPoint() && firstPoint == null) {
      firstPoint = new Sighting(line, cells.text(cell));
    }
    if (parsed.hasComma()) {
      if (firstComma == null) {
        firstComma = new Sighting(line, cells.text(cell));
      }
      commaIsDecimal = commaIsDecimal || !MAYBE_THOUSANDS.matcher(cells.text(cell)).matches();
    }
    if (firstPoint != null && firstComma != null) {
      Sighting earlier = parsed.hasComma() ? firstPoint : firstComma;
      throw new FileFormatException(
          file,
          line,
          quote(cells.text(cell))
              + " is ambiguous, because line "
              + earlier.line()
              + " has "
              + quote(earlier.cell())
              + "; use one decimal mark throughout, and no thousands separators");
    }
  }

  /** Called at the end of the table, since any one cell can settle the question. */
  void requireSettled() throws FileFormatException {
    if (firstComma != null && !commaIsDecimal) {
      String cell = firstComma.cell();
      throw new FileFormatException(
          file,
          firstComma.line(),
          quote(cell)
              + " is ambiguous; write "
              + cell.replace(',', '.')
              + " or "
              + cell.replace(",", "")
              + ", or separate the columns with semicolons if commas are decimal marks");
    }
  }
}
