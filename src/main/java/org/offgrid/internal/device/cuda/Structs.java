package org.offgrid.internal.device.cuda;

import org.offgrid.internal.device.AxisMap;
import org.offgrid.internal.device.Buffer;
import org.offgrid.internal.device.Scalar;

/** Lays out the structs of {@code position.cuh} as kernel arguments. */
final class Structs {
  private Structs() {}

  static long[] coordinates(Buffer[] axes) {
    long[] fields = new long[6];
    for (int axis = 0; axis < axes.length; axis++) {
      fields[axis] = CudaBuffer.address(axes[axis]);
      fields[3 + axis] = axes[axis].scalar() == Scalar.FLOAT ? 1 : 0;
    }
    return fields;
  }

  static double[] axisMaps(AxisMap[] maps) {
    double[] fields = new double[9];
    for (int axis = 0; axis < maps.length; axis++) {
      fields[axis] = maps[axis].origin();
      fields[3 + axis] = maps[axis].turnsPerUnit().high();
      fields[6 + axis] = maps[axis].turnsPerUnit().low();
    }
    return fields;
  }
}
