package org.offgrid.internal.device.cpu;

import jdk.incubator.vector.DoubleVector;
import org.offgrid.internal.device.AxisMap;
import org.offgrid.internal.device.Scalar;
import org.offgrid.internal.device.Window;

/** Inner loops at the full vector width of the machine. */
final class VectorKernels implements Kernels {
  @Override
  public int lanes(Scalar scalar) {
    return DoubleVector.SPECIES_PREFERRED.vectorBitSize() / (8 * scalar.bytes());
  }

  @Override
  public DoubleStencils doubleStencils(Tiling tiling, Window window) {
    return new VectorDoubleStencils(tiling, window);
  }

  @Override
  public FloatStencils floatStencils(Tiling tiling, Window window) {
    return new VectorFloatStencils(tiling, window);
  }

  @Override
  public PointLocator locator(Tiling tiling, int axis, AxisMap map) {
    return new FusedLocator(tiling, axis, map);
  }

  @Override
  public Distances distances(int dimension) {
    return new VectorDistances(dimension);
  }

  @Override
  public Recurrences recurrences() {
    return new VectorRecurrences();
  }

  @Override
  public DoubleLineFft doubleLineFft(int length) {
    return new VectorDoubleLineFft(length);
  }

  @Override
  public FloatLineFft floatLineFft(int length) {
    return new VectorFloatLineFft(length);
  }

  @Override
  public String toString() {
    return lanes(Scalar.DOUBLE) * Double.SIZE + "-bit vectors";
  }
}
