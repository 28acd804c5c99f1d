package org.offgrid.internal.device.cpu;

/** How a long one-dimensional FFT is folded into rows and columns. */
final class LongFft {
  private static final int SHORTEST_FOLDED = 128;

  private LongFft() {}

  /** Returns the length of a row, which is the whole length if folding does not pay. */
  static int rowLength(int length) {
    if (length < SHORTEST_FOLDED) {
      return length;
    }
    int best = length;
    double bestCost = Double.POSITIVE_INFINITY;
    for (int rows = 2; (long) rows * rows <= 16L * length; rows++) {
      if (length % rows == 0) {
        int row = length / rows;
        // Near-square, and in whole vectors of lines both ways if possible.
        double cost = (rows + row) * (row % 16 == 0 ? 1.0 : 2.0) * (rows % 16 == 0 ? 1.0 : 1.2);
        if (cost < bestCost) {
          best = row;
          bestCost = cost;
        }
      }
    }
    return best;
  }
}
