package org.offgrid.sum;

import java.util.Arrays;
import org.offgrid.internal.device.Buffer;
import org.offgrid.internal.device.Device;
import org.offgrid.internal.device.HeapLimits;
import org.offgrid.internal.device.Resources;
import org.offgrid.internal.device.Scalar;
import org.offgrid.internal.plan.StageTimer;
import org.offgrid.internal.plan.Stages;

/**
 * Measures a plan's error, by running it on a few sources and summing those directly at every
 * target. Each source's weight is the reciprocal of what its error is measured against.
 */
final class Trial {
  private static final int RANDOM_SOURCES = 4;

  /** Below this share of a typical column, rounding decides a weak column's error. */
  private static final double ROUNDING = 1e-13;

  private final int parts;
  private final double[] weights;
  private final double[] sums;
  private final int count;

  Trial(Clouds clouds, Radial kernel, ErrorBudget budget, double tolerance, boolean complex) {
    parts = complex ? 2 : 1;
    PointTree targets = clouds.targets;
    weights = HeapLimits.doubles((long) parts * clouds.sources.count(), "a trial's weights");
    sums = HeapLimits.doubles((long) parts * targets.count(), "a trial's sums");
    double[] column = HeapLimits.doubles(sums.length, "a trial's sums");
    // Until the end, the targets are in the order of their tree.
    int[] sources = budget.trialSources(RANDOM_SOURCES);
    count = Math.min(RANDOM_SOURCES, sources.length);
    Box point = new Box(clouds.dimension());
    for (int source : sources) {
      clouds.sources.point(source, point);
      for (int j = 0; j < targets.count(); j++) {
        double r = Math.sqrt(targets.squaredGapOfPoint(j, point));
        double sign = kernel.odd && targets.axes[0][j] < point.low[0] ? -1 : 1;
        for (int part = 0; part < kernel.parts(); part++) {
          column[parts * j + part] = sign * kernel.value(part, r < clouds.closest / 2 ? 0 : r);
        }
      }
      double floor = budget.typical * Math.min(1, ROUNDING / tolerance);
      double weight = 1 / Math.max(floor, budget.scale(norm(column)));
      weights[parts * clouds.sources.order[source]] = weight;
      for (int i = 0; i < sums.length; i++) {
        sums[i] += weight * column[i];
      }
    }
    System.arraycopy(sums, 0, column, 0, sums.length);
    for (int j = 0; j < targets.count(); j++) {
      for (int part = 0; part < parts; part++) {
        sums[parts * targets.order[j] + part] = column[parts * j + part];
      }
    }
  }

  /** Returns the relative error of a typical source. */
  double error(Device device, Stages stages) {
    try (Resources passing = new Resources()) {
      Buffer in = passing.mirror(device, new double[][] {weights})[0];
      Buffer out = passing.add(device.allocate(Scalar.DOUBLE, sums.length, "a trial's sums"));
      stages.forward(in, out, new StageTimer(device));
      double[] differences = Resources.download(out, "a trial's sums");
      Arrays.setAll(differences, i -> differences[i] - sums[i]);
      double error = norm(differences) / Math.sqrt(count);
      return Double.isNaN(error) ? Double.POSITIVE_INFINITY : error;
    }
  }

  private static double norm(double[] values) {
    double largest = Double.MIN_NORMAL;
    for (double value : values) {
      largest = Math.max(largest, Math.abs(value));
    }
    double squares = 0;
    for (double value : values) {
      squares += (value / largest) * (value / largest);
    }
    return largest * Math.sqrt(squares);
  }
}
