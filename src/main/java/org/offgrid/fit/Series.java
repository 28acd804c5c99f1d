package org.offgrid.fit;

import org.offgrid.Engine;
import org.offgrid.internal.device.HeapLimits;
import org.offgrid.nfft.Nfft;

/**
 * A trigonometric polynomial plus a constant, in the user's coordinates.
 *
 * @param mean the constant: one number for a real function, two for a complex one
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared or shared.
record Series(
    Engine engine,
    Frame frame,
    int[] modes,
    double tolerance,
    double[] coefficients,
    double[] mean) {
  double[] at(double[][] targets) {
    try (Nfft plan = frame.plan(engine, modes, tolerance, targets)) {
      double[] sums = plan.forward(coefficients);
      // A real function drops the imaginary part that an unpaired mode −N/2 leaves.
      int parts = mean.length;
      double[] values = HeapLimits.doubles((long) parts * targets[0].length, "the fit's values");
      for (int i = 0; i < values.length; i++) {
        values[i] = mean[i % parts] + sums[parts == 2 ? i : 2 * i];
      }
      return values;
    }
  }
}
