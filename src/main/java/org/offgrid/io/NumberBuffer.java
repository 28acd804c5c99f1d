package org.offgrid.io;

import java.util.ArrayList;
import java.util.List;
import org.offgrid.io.internal.Shapes;

/** Collects a table's numbers in blocks, so that growing copies nothing. */
final class NumberBuffer {
  private static final int BLOCK = 1 << 14;

  private final String purpose;
  private final List<double[]> blocks = new ArrayList<>();
  private double[] block = new double[0];
  private int used;
  private int length;
  private int firstComplex = -1;

  NumberBuffer(String purpose) {
    this.purpose = purpose;
  }

  void add(NumberParser parsed) {
    if (parsed.isComplex() && firstComplex < 0) {
      firstComplex = length;
    }
    add(parsed.real());
    if (firstComplex >= 0) {
      add(parsed.imaginary());
    }
  }

  private void add(double number) {
    if (used == block.length) {
      // The final array must fit beside the blocks; give up as soon as it cannot.
      Shapes.requireRoom(purpose + " even this far", (double) length + BLOCK, Double.BYTES);
      block = new double[BLOCK];
      blocks.add(block);
      used = 0;
    }
    block[used++] = number;
    length++;
  }

  NumericArray toArray(int columns) {
    // Cells before the first complex one were stored without their imaginary zeros.
    int widened = Math.max(firstComplex, 0);
    double[] all = new double[Shapes.requireRoom(purpose, (double) length + widened, Double.BYTES)];
    for (int b = 0; b < blocks.size(); b++) {
      int from = b * BLOCK;
      System.arraycopy(blocks.get(b), 0, all, widened + from, Math.min(BLOCK, length - from));
    }
    for (int i = 0; i < widened; i++) {
      all[2 * i] = all[widened + i];
      all[2 * i + 1] = 0;
    }
    return firstComplex < 0
        ? NumericArray.real(all, all.length / columns, columns)
        : NumericArray.complex(all, all.length / 2 / columns, columns);
  }
}
