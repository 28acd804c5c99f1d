package org.offgrid.solve;

import org.jspecify.annotations.Nullable;
import org.offgrid.solve.ScaledSystem.Vector;

/**
 * CGNR and CGNE, one step at a time. Both update the residual among the samples and never form the
 * normal matrix: Algorithm 2.1 of Potts, "Approximation of scattered data by trigonometric
 * polynomials on the torus and the 2-sphere", with the conjugate that its (2.10) lacks.
 */
final class ConjugateGradients {
  private final ScaledSystem system;
  private final boolean minimalError;
  private final double roundoff;

  final Vector solution;
  private final Vector direction;
  private final Vector gradient;
  private final Vector residual;
  private final Vector image;

  /** Ones for the equations that count and zeros for those left out, or null if all count. */
  private @Nullable Vector mask;

  private @Nullable Vector maskedSamples;

  private double dataSquared;
  private double firstNormalSquared;
  private double normalSquared;
  private double residualSquared;
  private double gradientSquared;

  /** A lower bound on ‖B‖², from the steps so far. */
  private double operatorSquared;

  ConjugateGradients(ScaledSystem system, LeastSquares.Method method) {
    this.system = system;
    minimalError = method == LeastSquares.Method.CGNE;

    solution = system.allocate(system.domain);
    roundoff = solution.buffer().scalar().roundoff();
    direction = system.allocate(system.domain);
    gradient = system.allocate(system.domain);
    residual = system.allocate(system.range);
    image = system.allocate(system.range);
  }

  /** Starts from zero, on the equations that the mask lets through. */
  void start(@Nullable Vector equations) {
    mask = equations;
    system.ops.zero(solution.buffer());
    system.ops.copy(system.data.buffer(), residual.buffer());
    measure();
    system.ops.copy(gradient.buffer(), direction.buffer());
    dataSquared = residualSquared;
    firstNormalSquared = normalSquared;
  }

  /** Replaces the recurrence's residual, which drifts, by the true one, and restarts from there. */
  void restart() {
    system.forward(solution, residual);
    system.ops.combine(1, system.data.buffer(), -1, residual.buffer());
    measure();
    system.ops.copy(gradient.buffer(), direction.buffer());
  }

  /** Takes a step, or returns false if only rounding errors are left to follow. */
  boolean step() {
    double noise = roundoff * roundoff;
    if (!(gradientSquared > noise * operatorSquared * residualSquared
        && residualSquared > noise * noise * dataSquared)) {
      return false;
    }
    double before = minimalError ? residualSquared : gradientSquared;
    system.forward(direction, image);
    double directionSquared = system.normSquared(direction);
    double imageSquared = system.normSquared(masked(image));
    double length = before / (minimalError ? directionSquared : imageSquared);
    if (!(length > 0 && Double.isFinite(length) && Double.isFinite(imageSquared))) {
      return false;
    }
    operatorSquared = Math.max(operatorSquared, imageSquared / directionSquared);
    system.ops.combine(length, direction.buffer(), 1, solution.buffer());
    system.ops.combine(-length, image.buffer(), 1, residual.buffer());
    measure();
    double after = minimalError ? residualSquared : gradientSquared;
    system.ops.combine(1, gradient.buffer(), after / before, direction.buffer());
    return true;
  }

  double residual() {
    return ratio(residualSquared, dataSquared);
  }

  double normalResidual() {
    return ratio(normalSquared, firstNormalSquared);
  }

  double solutionNorm() {
    return Math.sqrt(system.normSquared(solution));
  }

  /** Returns the squared residual of the equations that the mask leaves out. */
  double leftOutSquared() {
    return Math.max(0, system.normSquared(residual) - residualSquared);
  }

  static double ratio(double squared, double referenceSquared) {
    return squared == 0 ? 0 : Math.sqrt(squared / referenceSquared);
  }

  private void measure() {
    Vector counted = masked(residual);
    residualSquared = system.normSquared(counted);
    normalSquared = system.adjoint(counted, gradient);
    gradientSquared = system.isDamped() ? system.normSquared(gradient) : normalSquared;
  }

  private Vector masked(Vector samples) {
    if (mask == null) {
      return samples;
    }
    if (maskedSamples == null) {
      maskedSamples = system.allocate(system.range);
    }
    system.ops.scale(
        mask.buffer(), system.range.complex(), samples.buffer(), maskedSamples.buffer());
    return maskedSamples;
  }
}
