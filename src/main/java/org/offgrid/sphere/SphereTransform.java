package org.offgrid.sphere;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.offgrid.DeviceVector;
import org.offgrid.Engine;
import org.offgrid.Plan;
import org.offgrid.internal.check.Arguments;
import org.offgrid.internal.device.Bridge;
import org.offgrid.internal.device.Buffer;
import org.offgrid.internal.device.Device;
import org.offgrid.internal.device.Elementwise;
import org.offgrid.internal.device.Resources;
import org.offgrid.internal.device.Scalar;
import org.offgrid.internal.plan.Chain;
import org.offgrid.internal.plan.FieldSettings;
import org.offgrid.internal.plan.PlanCore;
import org.offgrid.internal.plan.PlanLog;
import org.offgrid.internal.plan.StageTimer;
import org.offgrid.sphere.internal.TorusSeries;

/**
 * The spherical harmonic transform up to a degree L, at M arbitrary points or on a {@link
 * RingGrid}.
 *
 * <pre>
 * forward:  f_j  = Σ_l Σ_m a_lm · Y_l^m(x_j)
 * adjoint:  a_lm = Σ_j f_j · conj Y_l^m(x_j)
 * </pre>
 *
 * <p>{@link Harmonics} gives the convention and the layout of the coefficients. Complex numbers are
 * interleaved, and a batch is the leading axis. The adjoint is not the inverse: on a grid use
 * {@link #analyze}, and at other points {@code LeastSquares}.
 *
 * <p>A call costs O(L³ + M·w²), where w is about the number of digits asked for, and a plan takes
 * O(L² + M) memory.
 *
 * <pre>{@code
 * try (SphereTransform plan = SphereTransform.degree(255).points(theta, phi).plan(engine)) {
 *   double[] values = plan.forward(coefficients);
 * }
 * }</pre>
 */
public final class SphereTransform extends Plan {
  private static final int USUAL_ITERATIONS = 3;

  /** The error of the recurrences, and of rounding cos θ, for each degree. */
  private static final double ERROR_PER_DEGREE = 3e-16;

  /** Corrections below this share of the largest sample may grow by rounding alone. */
  private static final double NEGLIGIBLE_STEP = 1e-10;

  private final @Nullable RingGrid grid;
  private final int degree;

  private SphereTransform(PlanCore core, @Nullable RingGrid grid, int degree) {
    super(core, core.expectedError, core::close);
    this.grid = grid;
    this.degree = degree;
  }

  private static PlanCore planCore(Engine engine, Builder settings, double @Nullable [][] angles) {
    Device device = Bridge.device(engine);
    StageTimer timer = new StageTimer(device);
    RingGrid grid = settings.grid;
    int degree = settings.degree;
    FieldSettings field = settings.field;
    boolean complex = field.complex();
    int count = grid != null ? grid.size() : Objects.requireNonNull(angles)[0].length;
    String name =
        "a spherical transform of degree "
            + degree
            + (grid != null ? " on the " + grid : " at " + count + " points");
    double tables =
        (degree + 1.0)
            * (degree + (complex ? 5.0 : 3.0) * (grid != null ? grid.rings() : 2 * degree));
    field.requireRoom(device, name, Harmonics.count(degree), count, Double.BYTES * tables);
    double error = ERROR_PER_DEGREE * (degree + 10);
    try (Chain.Builder chain = new Chain.Builder(device)) {
      if (grid != null) {
        GridHarmonics.link(chain, device, grid, degree, complex);
      } else {
        chain.add("Legendre and FFT", 0, TorusSeries.ofHarmonics(device, degree, complex));

        double[][] axes = {Objects.requireNonNull(angles)[1], angles[0]};
        error =
            Math.hypot(
                error,
                TorusSeries.linkSphereNfft(
                    chain, engine, degree, axes, complex, field.tolerance()));
      }
      timer.lap("tables and points");
      timer.log("planning");
      return field.core(engine, name, Harmonics.count(degree), count, chain.build(), error);
    }
  }

  /**
   * Starts a plan.
   *
   * @param degree L, from 0 to {@link Harmonics#MAX_DEGREE}
   * @return a builder, which needs {@link Builder#points} or {@link Builder#grid}
   */
  public static Builder degree(int degree) {
    return new Builder(Harmonics.checkDegree(degree));
  }

  /**
   * The same as {@link #analyze(double[], int)}, with no iterations if the quadrature is exact for
   * the plan's degree, and else with 3.
   *
   * @param samples the finite numbers of a vector of the range
   * @return a new array of coefficients
   */
  public double[] analyze(double[] samples) {
    return analyze(samples, grid == null || degree <= grid.exactDegree() ? 0 : USUAL_ITERATIONS);
  }

  /**
   * Finds the coefficients of a field on the plan's grid, by quadrature. That is exact for a field
   * up to {@link RingGrid#exactDegree}. Otherwise each iteration adds the quadrature of what the
   * coefficients so far leave unexplained, as HEALPix's {@code anafast} does.
   *
   * @param samples the finite numbers of a vector of the range
   * @param iterations from 0; 3 is usual for HEALPix. They help only if the grid resolves the
   *     degree; if they start to diverge, they end with a logged warning
   * @return a new array of coefficients
   * @throws IllegalStateException if the plan has points instead of a grid
   */
  public double[] analyze(double[] samples, int iterations) {
    if (grid == null) {
      throw new IllegalStateException(
          "only a grid has quadrature weights; at other points use LeastSquares.of(plan)");
    }
    Arguments.atLeast(0, iterations, "the number of iterations");
    // In this unit the corrections' squares stay in range.
    double unit = Math.scalb(1.0, Math.getExponent(Arguments.largest(samples, "the samples")));
    Engine engine = engine();
    Device device = Bridge.device(engine);
    Elementwise elementwise = device.elementwise();
    try (Resources passing = new Resources();
        DeviceVector field = engine.allocate(range());
        DeviceVector rest = engine.allocate(range());
        DeviceVector total = engine.allocate(domain());
        DeviceVector step = engine.allocate(domain())) {
      field.copyFrom(samples);
      Buffer weights = passing.adopt(device, Scalar.DOUBLE, grid.weights(), "the grid's weights");
      double previous = Double.POSITIVE_INFINITY;
      for (int i = 0; i <= iterations; i++) {
        if (i > 0) {
          forward(total, rest);
        }
        elementwise.combine(1 / unit, buffer(field), -1 / unit, buffer(rest));
        elementwise.scale(weights, range().complex(), buffer(rest), buffer(rest));
        adjoint(rest, step);
        double size = iterations == 0 ? 0 : Math.sqrt(elementwise.dot(buffer(step), buffer(step)));
        if (size > Math.max(previous, NEGLIGIBLE_STEP)) {
          PlanLog.warn(
              "the corrections diverge, because the "
                  + grid
                  + " is too coarse for this degree; they end after "
                  + (i - 1)
                  + " of "
                  + iterations);
          break;
        }
        previous = size;
        elementwise.combine(unit, buffer(step), 1, buffer(total));
      }
      return total.toArray();
    }
  }

  /** With real samples, the orders m and −m act as one. */
  @Override
  public long degreesOfFreedom() {
    return range().complex() ? domain().length() : domain().size();
  }

  private Buffer buffer(DeviceVector vector) {
    return Bridge.buffer(vector, engine(), vector.space(), "a field");
  }

  /** Collects the settings of a plan. It can make several plans, but is not thread-safe. */
  public static final class Builder {
    private final int degree;
    private double @Nullable [][] axes;
    private @Nullable RingGrid grid;
    private FieldSettings field = FieldSettings.DEFAULTS;

    private Builder(int degree) {
      this.degree = degree;
    }

    /**
     * Sets the points, in place of a grid. The arrays are read by {@link #plan}, and not after it.
     *
     * @param axes colatitudes from 0 to π and longitudes, in radians; or x, y and z of directions
     * @return this builder
     */
    public Builder points(double[]... axes) {
      this.axes = Arguments.axes(axes, "the points");
      grid = null;
      return this;
    }

    /**
     * Sets a grid, in place of points. The transform is then exact up to rounding.
     *
     * @param grid any grid; it need not resolve the degree
     * @return this builder
     */
    public Builder grid(RingGrid grid) {
      this.grid = Objects.requireNonNull(grid, "grid");
      axes = null;
      return this;
    }

    /**
     * Sets the accuracy. The relative ℓ² error is at most this on random data, and at most ten
     * times this for a single harmonic or point. If it is out of reach, the plan does its best,
     * logs a warning, and reports what it can reach as {@link SphereTransform#expectedError}.
     *
     * @param tolerance above 0 and below 1; 10⁻⁹ by default
     * @return this builder
     */
    public Builder tolerance(double tolerance) {
      field = field.withTolerance(tolerance);
      return this;
    }

    /**
     * Makes the field real, which halves the time. {@code forward} then gives the real part of the
     * sum, and {@code adjoint} takes one number for each point. The coefficients stay complex and
     * complete; those from the adjoint satisfy a(l, −m) = (−1)^m·conj a(l, m).
     *
     * @param real false by default
     * @return this builder
     */
    public Builder realSamples(boolean real) {
      field = field.withReal(real);
      return this;
    }

    /**
     * Makes each call transform several fields, stored one after the other.
     *
     * @param count the number of fields; 1 by default
     * @return this builder
     */
    public Builder batch(int count) {
      field = field.withBatch(count);
      return this;
    }

    /**
     * Makes the tables and sorts the points.
     *
     * @param engine where the plan will run
     * @return the plan, which the caller closes
     * @throws IllegalArgumentException if a point is not finite or not on the sphere
     * @throws org.offgrid.task.TooLargeException if the job exceeds the device's limits
     */
    public SphereTransform plan(Engine engine) {
      if (axes == null && grid == null) {
        throw new IllegalStateException("call points(...) or grid(...) before plan(...)");
      }
      return new SphereTransform(
          planCore(engine, this, axes == null ? null : SpherePoints.angles(axes, "the points")),
          grid,
          degree);
    }
  }
}
