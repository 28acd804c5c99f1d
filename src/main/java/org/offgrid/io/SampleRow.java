package org.offgrid.io;

import java.util.ArrayList;
import java.util.List;
import org.offgrid.io.TextLines.Line;

/**
 * One of a table's first lines, cut into cells for study.
 *
 * @param filled how many cells there are without the empty ones at the end
 * @param numeric whether each cell is a valid number
 */
record SampleRow(Line line, List<String> cells, int filled, List<Boolean> numeric) {
  static SampleRow of(Line line, char separator) {
    Cells cells = new Cells(separator).split(line.text());
    NumberParser parser = new NumberParser();
    List<Boolean> numeric = new ArrayList<>();
    for (int cell = 0; cell < cells.count(); cell++) {
      numeric.add(parser.parse(cells, cell));
    }
    return new SampleRow(line, cells.texts(), cells.filledCount(), numeric);
  }

  boolean hasNumber() {
    return numeric.contains(true);
  }

  /** Whether it could be a row of a table this wide, padding aside. */
  boolean fits(int width) {
    return cells.size() >= width && filled <= width;
  }

  /** Whether it has a name for each column of a table this wide. */
  boolean isHeader(int width) {
    return filled == width && cells.stream().noneMatch(NumberParser::isNumberLike);
  }
}
