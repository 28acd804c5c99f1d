package org.offgrid.internal.device.cpu;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;
import org.offgrid.internal.device.AxisMap;
import org.offgrid.internal.math.Turns;

/** One point in each lane. Whole numbers stay doubles, since Java 17 converts vectors slowly. */
final class VectorLocator extends PointLocator {
  private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;

  private final double perCell = 1.0 / cells;
  private final double perTile = 1.0 / tileSize;

  VectorLocator(Tiling tiling, int axis, AxisMap map) {
    super(tiling, axis, map);
  }

  @Override
  void locate(double[] values, double[] codes, int count) {
    for (int i = 0; i < count; i += SPECIES.length()) {
      locateLanes(values, codes, i);
    }
  }

  private void locateLanes(double[] values, double[] codes, int at) {
    DoubleVector whole = DoubleVector.broadcast(SPECIES, Turns.WHOLE);
    DoubleVector scale = DoubleVector.broadcast(SPECIES, map.turnsPerUnit().high());
    DoubleVector origin = DoubleVector.broadcast(SPECIES, map.origin());
    DoubleVector n = DoubleVector.broadcast(SPECIES, (double) cells);

    // As AxisMap does it, but with fused products.
    DoubleVector x = DoubleVector.fromArray(SPECIES, values, at);
    DoubleVector shifted = x.sub(origin);
    DoubleVector moved = shifted.sub(x);
    DoubleVector lost = x.sub(shifted.sub(moved)).sub(origin.add(moved));
    DoubleVector turns = shifted.mul(scale);
    DoubleVector small =
        shifted.fma(DoubleVector.broadcast(SPECIES, map.turnsPerUnit().low()), lost.mul(scale));
    DoubleVector remainder = shifted.fma(scale, turns.neg()).add(small);

    DoubleVector fraction = turns.sub(turns.add(whole).sub(whole));
    DoubleVector position = fraction.mul(n);
    DoubleVector error = remainder.fma(n, fraction.fma(n, position.neg()));
    DoubleVector cell =
        position.add(error).sub(DoubleVector.broadcast(SPECIES, half)).add(whole).sub(whole);
    DoubleVector offset = position.sub(cell.add(DoubleVector.broadcast(SPECIES, half))).add(error);
    offset.add(offset).intoArray(values, at);

    cell = cell.sub(DoubleVector.broadcast(SPECIES, (double) back));
    // Quotients that are rounded down wrap the cell round, and then give its tile.
    DoubleVector laps =
        cell.fma(
                DoubleVector.broadcast(SPECIES, perCell),
                DoubleVector.broadcast(SPECIES, perCell / 2 - 0.5))
            .add(whole)
            .sub(whole);
    cell = cell.sub(laps.mul(n));
    DoubleVector tile =
        cell.fma(
                DoubleVector.broadcast(SPECIES, perTile),
                DoubleVector.broadcast(SPECIES, perTile / 2 - 0.5))
            .add(whole)
            .sub(whole);
    DoubleVector code =
        cell.fma(
            DoubleVector.broadcast(SPECIES, cellWeight),
            DoubleVector.fromArray(SPECIES, codes, at));
    tile.fma(DoubleVector.broadcast(SPECIES, tileWeight - tileSize * cellWeight), code)
        .intoArray(codes, at);
  }
}
