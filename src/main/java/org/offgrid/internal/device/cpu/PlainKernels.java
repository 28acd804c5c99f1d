package org.offgrid.internal.device.cpu;

import org.offgrid.internal.device.AxisMap;
import org.offgrid.internal.device.Scalar;
import org.offgrid.internal.device.Window;

/** Inner loops for any JVM. */
final class PlainKernels implements Kernels {
  @Override
  public int lanes(Scalar scalar) {
    return 1;
  }

  @Override
  public DoubleStencils doubleStencils(Tiling tiling, Window window) {
    return new PlainDoubleStencils(tiling, window);
  }

  @Override
  public FloatStencils floatStencils(Tiling tiling, Window window) {
    return new PlainFloatStencils(tiling, window);
  }

  @Override
  public PointLocator locator(Tiling tiling, int axis, AxisMap map) {
    return new PlainLocator(tiling, axis, map);
  }

  @Override
  public Distances distances(int dimension) {
    return new PlainDistances(dimension);
  }

  @Override
  public Recurrences recurrences() {
    return new PlainRecurrences();
  }

  @Override
  public DoubleLineFft doubleLineFft(int length) {
    return new PlainDoubleLineFft(length);
  }

  @Override
  public FloatLineFft floatLineFft(int length) {
    return new PlainFloatLineFft(length);
  }

  @Override
  public String toString() {
    return "plain loops and JTransforms";
  }
}
