package org.offgrid.fit;

import org.jspecify.annotations.Nullable;
import org.offgrid.Engine;
import org.offgrid.internal.check.Arguments;
import org.offgrid.internal.device.HeapLimits;
import org.offgrid.nfft.ModeOrder;
import org.offgrid.nfft.Nfft;

/**
 * Places the user's coordinates on the torus of period 1. Data that are not periodic get a margin,
 * in which the fit can turn back to meet their far side.
 */
final class Frame {
  /** The share of each period that the data's bounding box takes. */
  private static final double FILL = 2.0 / 3;

  /** How far beyond the box, in periods, the fit still follows the data's near side. */
  private static final double REACH = (1 - FILL) / 8;

  final double[] lower;
  final double[] upper;

  private final double @Nullable [] periods;

  Frame(double[][] points, double @Nullable [] periods) {
    this.periods = periods;
    lower = new double[points.length];
    upper = new double[points.length];
    for (int axis = 0; axis < points.length; axis++) {
      double[] bounds = Arguments.bounds(points[axis], axis, "the points");
      lower[axis] = bounds[0];
      upper[axis] = bounds[1];
    }
  }

  /** Returns whether the data vary along an axis. */
  boolean spans(int axis) {
    return upper[axis] / 2 > lower[axis] / 2;
  }

  /** Plans the NFFT at points given in the user's coordinates. */
  Nfft plan(Engine engine, int[] modes, double tolerance, double[][] points) {
    Nfft.Builder builder = Nfft.modes(modes).modeOrder(ModeOrder.FFT).tolerance(tolerance);
    return periods != null
        ? builder.period(periods).points(points).plan(engine)
        : builder.period(1).points(place(points)).plan(engine);
  }

  /** Returns the NFFT's coordinates. Points far outside the box are moved to the margin's edge. */
  private double[][] place(double[][] points) {
    double[][] placed = new double[points.length][];
    for (int axis = 0; axis < points.length; axis++) {
      // Halves, because the difference of two finite numbers can overflow.
      double centre = lower[axis] / 2 + upper[axis] / 2;
      double radius = upper[axis] / 2 - lower[axis] / 2;
      double edge = FILL / 2 + REACH;
      placed[axis] = HeapLimits.doubles(points[axis].length, "the fit's coordinates");
      for (int j = 0; spans(axis) && j < placed[axis].length; j++) {
        double position = (points[axis][j] / 2 - centre / 2) / radius * FILL;
        placed[axis][j] = Math.max(-edge, Math.min(edge, position));
      }
    }
    return placed;
  }
}
