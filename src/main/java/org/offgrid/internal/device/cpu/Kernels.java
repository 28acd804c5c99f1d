package org.offgrid.internal.device.cpu;

import org.offgrid.internal.device.AxisMap;
import org.offgrid.internal.device.Scalar;
import org.offgrid.internal.device.Window;

/** The inner loops, which come in a Vector API version and a plain one. */
interface Kernels {
  /** Returns how many real numbers one instruction handles. */
  int lanes(Scalar scalar);

  DoubleStencils doubleStencils(Tiling tiling, Window window);

  FloatStencils floatStencils(Tiling tiling, Window window);

  PointLocator locator(Tiling tiling, int axis, AxisMap map);

  Distances distances(int dimension);

  Recurrences recurrences();

  DoubleLineFft doubleLineFft(int length);

  FloatLineFft floatLineFft(int length);
}
