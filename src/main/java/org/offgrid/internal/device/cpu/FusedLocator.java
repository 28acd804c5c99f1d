package org.offgrid.internal.device.cpu;

import org.offgrid.internal.device.AxisMap;
import org.offgrid.internal.math.DoubleDouble;
import org.offgrid.internal.math.Turns;

/**
 * For processors with a fused multiply-add. The loops are short, use doubles alone and have one
 * index, so the JIT turns them into vector code. The Vector API would be slow until then, and a
 * program's first plan is often its only one.
 */
final class FusedLocator extends PointLocator {
  FusedLocator(Tiling tiling, int axis, AxisMap map) {
    super(tiling, axis, map);
  }

  @Override
  void locate(double[] values, double[] codes, double[] work, int count) {
    splitTurns(values, work, count);
    splitCells(values, work, count);
    addCodes(work, codes, count);
  }

  /** As {@link AxisMap} does it. Leaves the fraction of a turn, and its remainder. */
  private void splitTurns(double[] values, double[] remainders, int count) {
    double origin = map.origin();
    double high = map.turnsPerUnit().high();
    double low = map.turnsPerUnit().low();
    for (int i = 0; i < count; i++) {
      double shifted = values[i] - origin;
      double lost = DoubleDouble.sumError(values[i], -origin, shifted);
      double turns = shifted * high;
      values[i] = turns - Turns.nearest(turns);
      remainders[i] = Math.fma(shifted, high, -turns) + Math.fma(shifted, low, lost * high);
    }
  }

  /** Leaves the window's argument, and the cell before the stencil's middle. */
  private void splitCells(double[] fractions, double[] remainders, int count) {
    double n = cells;
    double shift = half;
    for (int i = 0; i < count; i++) {
      double position = fractions[i] * n;
      double error = Math.fma(remainders[i], n, Math.fma(fractions[i], n, -position));
      double whole = Turns.nearest(position + error - shift);
      fractions[i] = 2 * ((position - (whole + shift)) + error);
      remainders[i] = whole;
    }
  }

  /** Quotients that are rounded down wrap the first cell round, and then give its tile. */
  private void addCodes(double[] wholes, double[] codes, int count) {
    double n = cells;
    double before = back;
    double perCell = 1.0 / cells;
    double perTile = 1.0 / tileSize;
    double ofCell = cellWeight;
    double ofTile = tileWeight - tileSize * cellWeight;
    for (int i = 0; i < count; i++) {
      double cell = wholes[i] - before;
      cell -= n * Turns.nearest((cell + 0.5) * perCell - 0.5);
      codes[i] += cell * ofCell + Turns.nearest((cell + 0.5) * perTile - 0.5) * ofTile;
    }
  }
}
