package org.offgrid.sphere.internal;

import java.util.Arrays;
import org.offgrid.Engine;
import org.offgrid.internal.device.Buffer;
import org.offgrid.internal.device.Device;
import org.offgrid.internal.device.Elementwise;
import org.offgrid.internal.device.GridFft;
import org.offgrid.internal.device.LinearMap;
import org.offgrid.internal.device.Modes;
import org.offgrid.internal.device.Resources;
import org.offgrid.internal.device.RingLayout;
import org.offgrid.internal.device.Scalar;
import org.offgrid.internal.device.WignerTables;
import org.offgrid.internal.plan.Chain;
import org.offgrid.internal.plan.PlanLog;
import org.offgrid.nfft.Nfft;
import org.offgrid.nfft.internal.OneSided;
import org.offgrid.nfft.internal.SeriesFft;

/**
 * Continued over the poles, a function of degree L on the sphere or the rotation group is a Fourier
 * series of degree L in each of its angles. Recurrence sums give its orders on equally spaced rings
 * round that whole circle, and an FFT gives the series, for exp(+ik·x) and with the polar angle as
 * its last axis.
 */
public final class TorusSeries implements LinearMap {
  /** The series has more of its weight near the band's edge than the NFFT's random data. */
  private static final double NFFT_SHARE = 0.7;

  private final Elementwise elementwise;
  private final LinearMap recurrence;
  private final GridFft fft;
  private final Buffer rings;

  /**
   * The doubles of the rows that are computed, which are the last. A real field leaves out the
   * negative orders.
   */
  private final long used;

  private final Resources resources;

  private TorusSeries(Device device, RingLayout layout, int steps) {
    elementwise = device.elementwise();
    int modes = 2 * layout.tables().degree() + 1;
    used = 2L * layout.series().size() * modes;
    double[][] factors = SeriesFft.ones(RingSums.row(modes));
    factors[0][0] = 0.5 / steps;
    try (Resources owned = new Resources()) {
      rings =
          owned.add(
              device.allocate(
                  Scalar.DOUBLE, 4L * steps * layout.series().size(), "the rings' orders"));
      fft =
          owned.add(
              device.planGridFft(
                  Scalar.DOUBLE,
                  new Modes(RingSums.row(modes), false),
                  RingSums.row(2 * steps),
                  factors,
                  1));
      recurrence = owned.add(device.planRecurrenceSum(layout));
      resources = owned.transfer();
    }
  }

  /**
   * The axes are longitude and colatitude. If the field is not complex, it is the series' real
   * part.
   */
  public static TorusSeries ofHarmonics(Device device, int degree, boolean complex) {
    int steps = steps(device, degree);
    EquiangularRule rule = new EquiangularRule(steps + 1, true);
    int northern = steps / 2 + 1;
    WignerTables tables =
        WignerTables.legendre(degree, rule.cosines(northern), rule.sines(northern));
    return new TorusSeries(
        device,
        RingLayout.ofHarmonics(tables, complex, slots(steps, northern), 2 * steps, 1),
        steps);
  }

  /** The axes are γ, α and β. */
  public static TorusSeries ofRotations(Device device, int degree) {
    int steps = steps(device, degree);
    EquiangularRule rule = new EquiangularRule(steps + 1, true);
    WignerTables tables =
        WignerTables.wigner(degree, rule.cosines(steps + 1), rule.sines(steps + 1));
    return new TorusSeries(
        device, RingLayout.ofRotations(tables, slots(steps, steps + 1), 2 * steps, 1), steps);
  }

  /** Adds the NFFT that evaluates such series to a chain, and returns the error that it causes. */
  public static double linkNfft(
      Chain.Builder chain,
      Engine engine,
      int[] modes,
      double[][] angles,
      boolean complex,
      double tolerance) {
    return link(chain, engine, Nfft.modes(modes).realSamples(!complex).points(angles), tolerance);
  }

  /** The same for one field on the sphere. A real one stores no negative orders. */
  public static double linkSphereNfft(
      Chain.Builder chain,
      Engine engine,
      int degree,
      double[][] angles,
      boolean complex,
      double tolerance) {
    int modes = 2 * degree + 1;
    Nfft.Builder builder =
        complex ? Nfft.modes(modes, modes) : OneSided.apply(Nfft.modes(degree + 1, modes));
    return link(chain, engine, builder.points(angles), tolerance);
  }

  private static double link(
      Chain.Builder chain, Engine engine, Nfft.Builder builder, double tolerance) {
    Nfft nfft =
        PlanLog.quietly(() -> builder.sign(1).tolerance(NFFT_SHARE * tolerance).plan(engine));
    chain.owned.add(nfft::close);
    chain.add("NFFT", nfft, false);
    return nfft.expectedError();
  }

  @Override
  public void forward(Buffer in, Buffer out) {
    recurrence.forward(in, rings);
    elementwise.zero(out.slice(0, out.length() - used));
    fft.toModes(rings, out.slice(out.length() - used, used));
  }

  @Override
  public void adjoint(Buffer in, Buffer out) {
    fft.toGrid(in.slice(in.length() - used, used), rings);
    recurrence.adjoint(rings, out);
  }

  @Override
  public void close() {
    resources.close();
  }

  /** Returns the steps from pole to pole, an even number. */
  private static int steps(Device device, int degree) {
    return (int) device.costs().fftLength(degree + 1);
  }

  /**
   * Every place on the circle goes to the first image that lies there, among those that the rings
   * need.
   */
  private static int[] slots(int steps, int rings) {
    int[] slots = new int[RingLayout.IMAGES * rings];
    Arrays.fill(slots, RingLayout.ABSENT);
    for (int place = 0; place < 2 * steps; place++) {
      int ring = Math.min(place, 2 * steps - place);
      int image = (place > steps ? 2 : 0) + (ring < rings ? 0 : 1);
      slots[RingLayout.IMAGES * (ring < rings ? ring : steps - ring) + image] = place;
    }
    return slots;
  }
}
