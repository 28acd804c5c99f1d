package org.offgrid.fit;

import java.util.Objects;
import java.util.OptionalDouble;
import org.offgrid.internal.check.Arguments;
import org.offgrid.internal.device.HeapLimits;
import org.offgrid.internal.device.Modes;

/**
 * The result of a {@link ScatteredFit}: a smooth function in the data's own units.
 *
 * <p>Unless it is periodic, it continues for a sixteenth of the data's width beyond their bounding
 * box, and is constant along each axis from there on. It is immutable, holds no device memory, and
 * works for as long as the engine that made it is open.
 */
public final class FittedFunction {
  /** How the fit went. */
  record Report(
      int iterations, double rmsResidual, OptionalDouble rmsPredictionError, String text) {}

  private final Series series;
  private final Frame frame;
  private final Report report;

  FittedFunction(Series series, Report report) {
    this.series = series;
    this.frame = series.frame();
    this.report = report;
  }

  /**
   * Evaluates the function by one NFFT, so pass all the targets in one call.
   *
   * @param targets one array of finite coordinates for each axis
   * @return one value for each target, interleaved if the fit is complex
   */
  public double[] evaluate(double[]... targets) {
    double[][] axes = Arguments.axes(targets, "the targets");
    Arguments.sameDimension(frame.lower.length, "fitted points", axes.length, "targets");
    for (int axis = 0; axis < axes.length; axis++) {
      Arguments.bounds(axes[axis], axis, "the targets");
    }
    return series.at(axes);
  }

  /**
   * Evaluates the function on a regular grid from {@link #lower} to {@link #upper}, both included.
   * An axis with one node has it in the middle.
   *
   * @param counts the number of nodes on each axis
   * @return the values, row-major, interleaved if the fit is complex
   */
  public double[] evaluateGrid(int... counts) {
    int[] shape = Arguments.shape(counts, "grid nodes");
    Arguments.sameDimension(frame.lower.length, "fitted points", shape.length, "grid nodes");
    double size = Modes.product(shape);
    String name = "a grid of " + Arguments.describe(shape) + " nodes";
    HeapLimits.requireMemory(size * Double.BYTES * (3 * shape.length + 4), name);
    double[][] targets = new double[shape.length][];
    int stride = 1;
    for (int axis = shape.length - 1; axis >= 0; axis--) {
      targets[axis] = HeapLimits.doubles((long) size, name);
      for (int j = 0; j < targets[axis].length; j++) {
        double t = shape[axis] == 1 ? 0.5 : (double) (j / stride % shape[axis]) / (shape[axis] - 1);
        targets[axis][j] = (1 - t) * frame.lower[axis] + t * frame.upper[axis];
      }
      stride *= shape[axis];
    }
    return evaluate(targets);
  }

  /**
   * Gives one side of the data's bounding box.
   *
   * @param axis from 0
   * @return the least coordinate of the fitted points on that axis
   */
  public double lower(int axis) {
    return frame.lower[Objects.checkIndex(axis, frame.lower.length)];
  }

  /**
   * Gives one side of the data's bounding box.
   *
   * @param axis from 0
   * @return the greatest coordinate of the fitted points on that axis
   */
  public double upper(int axis) {
    return frame.upper[Objects.checkIndex(axis, frame.lower.length)];
  }

  /** {@return the conjugate gradient steps behind this function} */
  public int iterations() {
    return report.iterations();
  }

  /** {@return the weighted root mean square misfit at the fitted points, in the values' units} */
  public double rmsResidual() {
    return report.rmsResidual();
  }

  /** {@return the same at points left out of trial fits, if the fit was cross-validated} */
  public OptionalDouble rmsPredictionError() {
    return report.rmsPredictionError();
  }

  /** {@return the settings that the fit chose and how it went, in words whose form may change} */
  @Override
  public String toString() {
    return report.text();
  }
}
