package org.offgrid.solve;

import java.lang.System.Logger.Level;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.offgrid.LinearOperator;
import org.offgrid.Precision;
import org.offgrid.internal.check.Arguments;
import org.offgrid.internal.device.Resources;
import org.offgrid.task.Progress;

/**
 * Inverts any operator A by conjugate gradients: finds the x that minimises Σ w_j·|(Ax − b)_j|².
 *
 * <p>Where many x do, it finds the one of least Σ |x_k/d_k|², for damping factors d. By default
 * there are no weights, no damping and no early stop. The solver has converged when the normal
 * equations' relative residual is within the tolerance; a square or underdetermined system must
 * also bring its data residual within it. Always look at {@link Solution#converged}.
 *
 * <p>Each iteration costs one forward and one adjoint transform, and the vectors stay on the
 * operator's device. A batched operator is solved as one system.
 *
 * <p>This class collects settings and is not thread-safe; once it is set up, several threads may
 * call {@link #solve}.
 *
 * <pre>{@code
 * Solution fit = LeastSquares.of(plan).maxIterations(50).solve(samples);
 * }</pre>
 */
public final class LeastSquares {
  /** A variant of conjugate gradients. Both search the same spaces. */
  public enum Method {
    /** Minimises the residual at each step. It suits every system. */
    CGNR,
    /** Minimises the error at each step (Craig's method). Ax = b must have a solution. */
    CGNE
  }

  private final LinearOperator operator;
  private double @Nullable [] weights;
  private double @Nullable [] damping;
  private Method method = Method.CGNR;
  private double tolerance;
  private int maxIterations = 500;
  private EarlyStop earlyStop = EarlyStop.never();
  private Progress progress = Progress.NONE;

  private LeastSquares(LinearOperator operator) {
    this.operator = operator;
    tolerance = operator.domain().precision() == Precision.DOUBLE ? 1e-9 : 1e-5;
  }

  /**
   * Starts setting up a solver.
   *
   * @param operator A, which stays open and the caller's
   * @return a solver with the default settings
   */
  public static LeastSquares of(LinearOperator operator) {
    return new LeastSquares(Objects.requireNonNull(operator, "operator"));
  }

  /**
   * Weights the squared residuals, as with inverse variances or the areas that samples stand for.
   *
   * @param weights one real number for each entry of the range, none negative; it is copied
   * @return this solver
   */
  public LeastSquares weights(double[] weights) {
    this.weights = Arguments.factors(weights, operator.range().size(), "weights");
    return this;
  }

  /**
   * Holds back the unknowns that have small factors. A factor of zero fixes its unknown at zero.
   *
   * @param factors one real number for each entry of the domain, none negative; it is copied
   * @return this solver
   */
  public LeastSquares damping(double[] factors) {
    this.damping = Arguments.factors(factors, operator.domain().size(), "damping factors");
    return this;
  }

  /**
   * Chooses the iteration.
   *
   * @param method CGNR by default
   * @return this solver
   */
  public LeastSquares method(Method method) {
    this.method = Objects.requireNonNull(method, "method");
    return this;
  }

  /**
   * Sets the relative residual at which the solver has converged. The error in x can be larger, by
   * up to the square of A's condition number.
   *
   * @param tolerance above 0 and below 1; by default 10⁻⁹, or 10⁻⁵ in float
   * @return this solver
   */
  public LeastSquares tolerance(double tolerance) {
    this.tolerance = Arguments.tolerance(tolerance);
    return this;
  }

  /**
   * Sets when the solver gives up. To stop early on purpose, use {@link EarlyStop#after}.
   *
   * @param iterations at least 1; 500 by default
   * @return this solver
   */
  public LeastSquares maxIterations(int iterations) {
    this.maxIterations = Arguments.atLeast(1, iterations, "the iteration limit");
    return this;
  }

  /**
   * Regularises by stopping early.
   *
   * @param rule {@link EarlyStop#never} by default
   * @return this solver
   */
  public LeastSquares earlyStop(EarlyStop rule) {
    this.earlyStop = Objects.requireNonNull(rule, "rule");
    return this;
  }

  /**
   * Reports each iteration.
   *
   * @param listener hears nothing by default
   * @return this solver
   */
  public LeastSquares progress(Progress listener) {
    this.progress = Objects.requireNonNull(listener, "listener");
    return this;
  }

  /**
   * Solves for one right-hand side, starting from x = 0.
   *
   * @param data b, the finite numbers of a vector of the range; it is left as it is
   * @return the solution, converged or not
   * @throws java.util.concurrent.CancellationException if the thread is interrupted
   */
  public Solution solve(double[] data) {
    try (Resources resources = new Resources()) {
      ScaledSystem system = new ScaledSystem(operator, data, weights, damping, resources);
      Solution solution =
          new SolverRun(system, method, tolerance, maxIterations, progress).solve(earlyStop);
      System.getLogger("org.offgrid.solve")
          .log(Level.DEBUG, () -> method + ", " + earlyStop + ": " + solution);
      return solution;
    }
  }
}
