package org.offgrid.nfft;

import org.offgrid.Precision;
import org.offgrid.Space;
import org.offgrid.internal.device.Device;
import org.offgrid.internal.device.Scalar;

/** What the builders of both transforms ask for. */
record Settings(Precision precision, double tolerance, int sign, int batch) {
  /** Stands for a tolerance that the caller left to the precision. */
  static final double DEFAULT_TOLERANCE = 0;

  Settings {
    if (tolerance == DEFAULT_TOLERANCE) {
      tolerance = precision == Precision.DOUBLE ? 1e-9 : 1e-5;
    }
  }

  Scalar scalar() {
    return precision == Precision.DOUBLE ? Scalar.DOUBLE : Scalar.FLOAT;
  }

  /** Returns the error of a direct sum, which is computed in double and then rounded. */
  double directError() {
    return Math.max(2e-15, scalar().roundoff());
  }

  /** Returns the space of a batch of complex vectors, if the device can address one. */
  Space space(Device device, double size, String name) {
    device.requireLength(scalar(), 2 * size * batch, batch == 1 ? name : "a batch of " + name);
    return new Space(((long) size) * batch, true, precision);
  }
}
