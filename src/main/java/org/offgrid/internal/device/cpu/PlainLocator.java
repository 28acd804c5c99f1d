package org.offgrid.internal.device.cpu;

import org.offgrid.internal.device.AxisMap;
import org.offgrid.internal.math.DoubleDouble;
import org.offgrid.internal.math.Turns;

/** Takes a point at a time. */
final class PlainLocator extends PointLocator {
  /** Over twice what four roundings can add to a position, relative to its size. */
  private static final double ROUNDING = 0x1p-49;

  /** A tile size is a power of two, or else the whole axis. */
  private final int shift = Integer.SIZE - Integer.numberOfLeadingZeros(tileSize - 1);

  PlainLocator(Tiling tiling, int axis, AxisMap map) {
    super(tiling, axis, map);
  }

  @Override
  void locate(double[] values, double[] codes, double[] work, int count) {
    for (int i = 0; i < count; i++) {
      codes[i] += code((int) locateOne(values, i));
    }
  }

  /** The extra digits of {@link #locate} count only at a cell's very edge. */
  @Override
  void findCells(double[] values, double[] codes, double[] work, int count) {
    double n = cells;
    for (int i = 0; i < count; i++) {
      double turns = map.turns(values[i]);
      double position = (turns - Turns.nearest(turns)) * n - half;
      double whole = Turns.nearest(position);
      if (Math.abs(position - whole) >= 0.5 - (Math.abs(turns) + 1) * (n * ROUNDING)) {
        whole = locateOne(values, i);
      }
      codes[i] += code((int) whole);
    }
  }

  /** Replaces a coordinate by its offset, and returns the cell before its stencil's middle. */
  private double locateOne(double[] values, int i) {
    double n = cells;
    double turns = map.turns(values[i]);
    double fraction = turns - Turns.nearest(turns);
    double position = fraction * n;
    double error = DoubleDouble.productError(fraction, n, position) + map.remainder(values[i]) * n;
    double whole = Turns.nearest(position + error - half);
    values[i] = 2 * ((position - (whole + half)) + error);
    return whole;
  }

  /** The first cell is at least −2n and below n. A branch on its sign would be a coin toss. */
  private double code(int whole) {
    int cell = whole - back;
    cell += (cell >> 31) & cells;
    cell += (cell >> 31) & cells;
    return (cell >> shift) * tileWeight + (cell & ((1 << shift) - 1)) * cellWeight;
  }
}
