package org.offgrid.fit;

import org.jspecify.annotations.Nullable;
import org.offgrid.internal.check.Arguments;
import org.offgrid.internal.device.HeapLimits;

/**
 * The values to fit, less their weighted mean. Far from any point a damped fit tends to zero, and
 * its errors scale with the data, so neither should depend on where the values' scale starts.
 */
final class Samples {
  /** Real and imaginary part. */
  final double[] mean = new double[2];

  /** Complex, even if the values are real. */
  final double[] deviations;

  /** The weighted root mean square of the deviations. */
  final double spread;

  Samples(double[] values, boolean complex, int points, double @Nullable [] weights) {
    int parts = complex ? 2 : 1;
    if (values.length != (long) parts * points) {
      throw new IllegalArgumentException(
          "the values have length "
              + values.length
              + ", but "
              + points
              + " points need length "
              + (long) parts * points);
    }
    Arguments.largest(values, "the values");
    double heaviest = weights == null ? 1 : Arguments.largest(weights, "the weights");
    double[] shares = HeapLimits.doubles(points, "the fit's weights");
    double total = 0;
    for (int j = 0; j < points; j++) {
      shares[j] = weights == null ? 1 : weights[j] / heaviest;
      total += shares[j];
    }
    for (int i = 0; i < values.length; i++) {
      mean[i % parts] += shares[i / parts] / total * values[i];
    }
    deviations = HeapLimits.doubles(2L * points, "the fit's values");
    double norm = 0;
    for (int i = 0; i < values.length; i++) {
      double deviation = values[i] - mean[i % parts];
      deviations[complex ? i : 2 * i] = deviation;
      norm = Math.hypot(norm, Math.sqrt(shares[i / parts] / total) * deviation);
    }
    spread = norm;
  }
}
