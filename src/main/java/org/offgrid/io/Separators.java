package org.offgrid.io;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.offgrid.io.TextLines.Line;

/** Finds a table's separator: the one that leaves the most digits inside valid numbers. */
final class Separators {
  /** What cutting a sample at one separator gives. */
  private record Trial(char separator, long digits, boolean ragged) {}

  private Separators() {}

  static char choose(List<Line> sample) {
    Trial best = trial(',', sample);
    for (char separator : new char[] {';', '\t', '|'}) {
      Trial trial = trial(separator, sample);
      best = trial.digits() > best.digits() ? trial : best;
    }
    Trial blanks = trial(Cells.BLANKS, sample);
    // A tab ends a cell, even an empty one, unless runs of tabs merely line the columns up.
    boolean aligned = best.separator() == '\t' && best.ragged() && !blanks.ragged();
    return best.digits() == 0 || blanks.digits() > best.digits() || aligned
        ? Cells.BLANKS
        : best.separator();
  }

  private static Trial trial(char separator, List<Line> sample) {
    NumberParser parser = new NumberParser();
    Cells cells = new Cells(separator);
    Set<Integer> widths = new HashSet<>();
    long total = 0;
    for (Line line : sample) {
      cells.split(line.text());
      int numbers = 0;
      int digits = 0;
      for (int cell = 0; cell < cells.count(); cell++) {
        // Grouped numbers count, so that they are refused as such and not cut at their commas.
        if (parser.parse(cells, cell)
            || (cells.count() > 1 && NumberParser.isGrouped(cells.text(cell)))) {
          numbers++;
          for (int at = cells.start(cell); at < cells.end(cell); at++) {
            digits += Character.isDigit(line.text().charAt(at)) ? 1 : 0;
          }
        }
      }
      // Blanks would also find the numbers in a title, or inside a cell of text.
      if (separator == Cells.BLANKS ? 2 * numbers > cells.count() : numbers > 0) {
        total += digits;
        widths.add(cells.count());
      }
    }
    return new Trial(separator, total, widths.size() > 1);
  }
}
