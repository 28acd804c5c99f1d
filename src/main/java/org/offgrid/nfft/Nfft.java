package org.offgrid.nfft;

import java.util.Objects;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.offgrid.Engine;
import org.offgrid.NormalOperator;
import org.offgrid.Plan;
import org.offgrid.Precision;
import org.offgrid.Space;
import org.offgrid.internal.check.Arguments;
import org.offgrid.internal.device.Bridge;
import org.offgrid.internal.device.Buffer;
import org.offgrid.internal.device.Device;
import org.offgrid.internal.device.Modes;
import org.offgrid.internal.device.Resources;
import org.offgrid.internal.device.Scalar;
import org.offgrid.internal.plan.PlanCore;
import org.offgrid.internal.plan.StageTimer;
import org.offgrid.internal.plan.Stages;
import org.offgrid.nfft.internal.OneSided;
import org.offgrid.nfft.internal.Series;

/**
 * The nonequispaced FFT in one to three dimensions, between N modes and M arbitrary points.
 *
 * <pre>
 * forward:  f_j = Σ_k c_k · exp( sign·2πi·k·x_j / period)    (type 2)
 * adjoint:  c_k = Σ_j f_j · exp(−sign·2πi·k·x_j / period)    (type 1)
 * </pre>
 *
 * <p>Neither is normalised, and the adjoint is not the inverse. On an axis of n modes, k runs from
 * −⌊n/2⌋ to ⌈n/2⌉ − 1. Coefficients are row-major, with coordinate a of a point belonging to axis
 * a, and a batch is the leading axis. Complex numbers are interleaved.
 *
 * <p>{@link Builder#realSamples} and {@link Builder#basis} give the real, cosine and sine
 * transforms.
 *
 * <p>A call costs O(N log N + M·wᵈ), where w is about the number of digits asked for; with very few
 * modes or points the plan sums directly. The accuracy is set by {@link Builder#tolerance}.
 *
 * <p>A plan is immutable and keeps none of the caller's arrays. Threads may share it: their calls
 * take turns.
 *
 * <pre>{@code
 * try (Nfft plan = Nfft.modes(256, 256).tolerance(1e-9).points(x, y).plan(engine)) {
 *   double[] samples = plan.forward(coefficients);
 *   plan.adjoint(samples, coefficients);
 * }
 * }</pre>
 */
public final class Nfft extends Plan {
  /** New points keep the old grid and window unless others would be this much faster. */
  private static final double WORTH_NEW_TABLES = 1.3;

  final NfftSpec spec;
  final PlanCore core;

  /** The estimated time of one member's transform. */
  final double seconds;

  private final @Nullable GridTables tables;

  private Nfft(NfftSpec spec, PlanCore core, double seconds, @Nullable GridTables tables) {
    super(core, core.expectedError, core::close);
    this.spec = spec;
    this.core = core;
    this.seconds = seconds;
    this.tables = tables;
  }

  static Nfft plan(Engine engine, NfftSpec spec, Coordinates[] axes, @Nullable GridTables earlier) {
    Settings settings = spec.settings;
    Device device = Bridge.device(engine);
    StageTimer timer = new StageTimer(device);
    Scalar scalar = settings.scalar();
    int count = axes[0].count();
    Space domain = spec.domain(device);
    Space range = spec.range(device, count);
    PeriodicPoints points = spec.place(axes);
    Series series = spec.series.active();

    ErrorModel errors = new ErrorModel(device, scalar, points.crowding());
    ToDoubleFunction<WindowShape> errorOf = shape -> errors.evenSpectrum(shape, points.modes);
    GridChoice best = spec.choose(device, count, errorOf);
    double directSeconds = device.costs().modeSumSeconds(points.modes, count);
    boolean direct = series.complexValues() && directSeconds <= best.seconds() && best.fits();
    GridTables kept =
        earlier != null
                && earlier.choice.seconds(count) <= WORTH_NEW_TABLES * best.seconds()
                && errorOf.applyAsDouble(earlier.choice.shape())
                    <= Math.max(settings.tolerance(), best.error())
            ? earlier
            : null;
    GridChoice choice = kept != null ? kept.choice : best;
    double seconds = direct ? directSeconds : choice.seconds(count);
    String name =
        "an NFFT of "
            + spec.modes()
            + " and "
            + count
            + (series.complexValues() ? " points" : " real samples");
    device.requireMemory(
        (double) (domain.length() + range.length()) * scalar.bytes()
            + axes.length * axes[0].bytes()
            + (direct ? 0 : GriddedNfft.bytes(device, scalar, choice, count, settings.batch())),
        name);

    try (Resources passing = new Resources()) {
      Buffer[] coordinates = points.mirror(device, passing);
      Stages stages;
      GridTables tables = null;
      if (direct) {
        stages =
            Stages.direct(
                device.planModeSum(
                    scalar, series.stored(), points.maps, coordinates, settings.sign()));
      } else {
        tables = kept != null ? kept : new GridTables(device, scalar, series, choice);
        timer.lap("tables");
        stages = new GriddedNfft(device, tables, points.maps, coordinates, settings.batch());
      }
      timer.lap("points");
      double error =
          (direct ? settings.directError() : errorOf.applyAsDouble(choice.shape())) + points.error;
      PlanCore core =
          settings.core(
              engine,
              domain,
              range,
              stages,
              error,
              () -> name + ": " + (direct ? "direct sum" : choice));
      timer.log("planning");
      return new Nfft(spec, core, seconds, tables);
    }
  }

  /**
   * Starts a plan.
   *
   * @param counts the number of modes on each of one to three axes; any count from 1
   * @return a builder, which needs at least {@link Builder#points}
   */
  public static Builder modes(int... counts) {
    return new Builder(Arguments.shape(counts, "modes"));
  }

  /**
   * Plans the same transform at other points, sharing this plan's tables. This plan is unchanged,
   * and the two are closed separately.
   *
   * @param axes one array of coordinates for each axis; the number of points may differ
   * @return the new plan
   */
  public Nfft withPoints(double[]... axes) {
    return replan(spec.check(axes));
  }

  /**
   * The same as {@link #withPoints(double[][])}, for coordinates held in floats.
   *
   * @param axes one array of coordinates for each axis
   * @return the new plan
   */
  public Nfft withPoints(float[]... axes) {
    return replan(spec.check(axes));
  }

  private Nfft replan(Coordinates[] checked) {
    return core.whileOpen(() -> Nfft.plan(core.engine, spec, checked, tables));
  }

  /** Offers the {@link Toeplitz} operator where that is cheaper: when points outnumber modes. */
  @Override
  public Optional<NormalOperator> fastNormal(double @Nullable [] weights, int calls) {
    return Toeplitz.pays(this, calls)
        ? Optional.of(weights == null ? Toeplitz.of(this) : Toeplitz.of(this, weights))
        : Optional.empty();
  }

  /** With real samples, the coefficients of k and −k act as one. */
  @Override
  public long degreesOfFreedom() {
    return spec.series.degreesOfFreedom() * spec.settings.batch();
  }

  /** Collects the settings of a plan. It can make several plans, but is not thread-safe. */
  public static final class Builder {
    private final int[] modes;
    private Coordinates @Nullable [] axes;
    private double[] periods;
    private ModeOrder order = ModeOrder.CENTERED;
    private double tolerance = Settings.DEFAULT_TOLERANCE;
    private int sign = -1;
    private Precision precision = Precision.DOUBLE;
    private int batch = 1;
    private Basis basis = Basis.EXP;
    private boolean realSamples;
    private boolean oneSided;

    static {
      OneSided.install(builder -> builder.oneSided = true);
    }

    private Builder(int[] modes) {
      this.modes = modes;
      periods = Arguments.periods(new double[] {PeriodicPoints.TWO_PI}, modes.length);
    }

    /**
     * Sets the points. Any finite coordinate is folded into the period. The arrays are read by
     * {@link #plan}, and not after it.
     *
     * @param axes one array of M coordinates for each axis
     * @return this builder
     */
    public Builder points(double[]... axes) {
      this.axes = Coordinates.of(axes, "the points", modes.length, "modes");
      return this;
    }

    /**
     * The same as {@link #points(double[][])}, for coordinates held in floats. They count as exact,
     * whatever the plan's precision.
     *
     * @param axes one array of M coordinates for each axis
     * @return this builder
     */
    public Builder points(float[]... axes) {
      this.axes = Coordinates.of(axes, "the points", modes.length, "modes");
      return this;
    }

    /**
     * Sets the length of one period in the points' units. The default, {@code 2 * Math.PI}, stands
     * for the exact 2π and gives FINUFFT's convention; 1 gives NFFT3's.
     *
     * @param periods one for all axes, or one for each
     * @return this builder
     */
    public Builder period(double... periods) {
      this.periods = Arguments.periods(periods, modes.length);
      return this;
    }

    /**
     * Sets how each axis of the coefficients is ordered.
     *
     * @param order centered by default
     * @return this builder
     */
    public Builder modeOrder(ModeOrder order) {
      this.order = Objects.requireNonNull(order, "order");
      return this;
    }

    /**
     * Chooses the functions that are summed. Cosines and sines take and give real numbers, have no
     * sign, and cost what real samples of twice the modes on each axis do.
     *
     * @param basis exponentials by default
     * @return this builder
     */
    public Builder basis(Basis basis) {
      this.basis = Objects.requireNonNull(basis, "basis");
      return this;
    }

    /**
     * Makes the samples real, which halves the grid and the FFT. {@code forward} then gives the
     * real part of the sum, and {@code adjoint} takes one number for each point. The coefficients
     * stay complex and complete; those from the adjoint satisfy c(−k) = conj c(k).
     *
     * @param real false by default; cosines and sines have real samples anyway
     * @return this builder
     */
    public Builder realSamples(boolean real) {
      realSamples = real;
      return this;
    }

    /**
     * Sets the accuracy. The relative ℓ² error is at most this on random data, and at most ten
     * times this for a single mode or point. If it is out of reach, the plan does its best, logs a
     * warning, and reports what it can reach as {@link Nfft#expectedError}.
     *
     * @param tolerance above 0 and below 1; by default 10⁻⁹, or 10⁻⁵ in float
     * @return this builder
     */
    public Builder tolerance(double tolerance) {
      this.tolerance = Arguments.tolerance(tolerance);
      return this;
    }

    /**
     * Sets the sign of the exponent in {@code forward}. The adjoint has the other.
     *
     * @param sign −1, the default, or 1
     * @return this builder
     */
    public Builder sign(int sign) {
      this.sign = Arguments.sign(sign);
      return this;
    }

    /**
     * Sets the precision of the values. Points are placed in double precision either way.
     *
     * @param precision double by default
     * @return this builder
     */
    public Builder precision(Precision precision) {
      this.precision = Objects.requireNonNull(precision, "precision");
      return this;
    }

    /**
     * Makes each call transform several vectors, stored one after the other.
     *
     * @param count the number of vectors; 1 by default
     * @return this builder
     */
    public Builder batch(int count) {
      this.batch = Arguments.atLeast(1, count, "the batch");
      return this;
    }

    /**
     * Chooses the method and its parameters, and sorts the points.
     *
     * @param engine where the plan will run
     * @return the plan, which the caller closes
     * @throws IllegalArgumentException if a coordinate is NaN or infinite
     * @throws org.offgrid.task.TooLargeException if the job exceeds the device's limits
     */
    public Nfft plan(Engine engine) {
      return Nfft.plan(engine, spec(), givenPoints(), null);
    }

    /**
     * Starts an adjoint transform whose points arrive in chunks. This builder's points are not
     * used.
     *
     * @param engine where the stream will run
     * @return the stream, which the caller closes
     * @throws org.offgrid.task.TooLargeException if the grids of the whole batch do not fit
     */
    public AdjointStream streamAdjoint(Engine engine) {
      return new AdjointStream(engine, spec());
    }

    /**
     * Starts a forward transform whose points arrive in chunks. This builder's points are not used.
     *
     * @param engine where the stream will run
     * @param coefficients as for {@link Nfft#forward(double[])}; the array is not kept
     * @return the stream, which the caller closes
     * @throws org.offgrid.task.TooLargeException if the grids of the whole batch do not fit
     */
    public ForwardStream streamForward(Engine engine, double[] coefficients) {
      return new ForwardStream(engine, spec(), coefficients);
    }

    Coordinates[] givenPoints() {
      return Coordinates.given(axes);
    }

    NfftSpec spec() {
      if (basis != Basis.EXP && order == ModeOrder.FFT) {
        throw new IllegalArgumentException(
            "cosine and sine modes have no FFT order: their frequencies ascend from the lowest");
      }
      Modes stored = oneSided ? Modes.oneSided(modes, 0) : new Modes(modes, order == ModeOrder.FFT);
      Series series = new Series(stored, basis, basis == Basis.EXP && !realSamples, sign);
      return new NfftSpec(series, periods, new Settings(precision, tolerance, sign, batch));
    }
  }
}
