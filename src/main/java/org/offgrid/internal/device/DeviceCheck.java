package org.offgrid.internal.device;

import java.util.Locale;
import java.util.Random;
import org.offgrid.internal.math.DoubleDouble;
import org.offgrid.task.DeviceException;

/** Runs the steps of a small NFFT and its adjoint on two devices, and compares the results. */
public final class DeviceCheck {
  private static final int[] MODES = {12, 20};
  private static final int[] GRID = {40, 48};
  private static final int POINTS = 200;
  private static final double TOLERANCE = 1e-12;

  /** Any even window will do, since both devices use the same one. */
  private static final Window WINDOW =
      new Window(new double[][] {{0.2, -0.1}, {0.9, -0.3}, {0.9, 0.3}, {0.2, 0.1}});

  private DeviceCheck() {}

  /** Throws {@link DeviceException} unless the candidate agrees with the reference. */
  public static void requireAgreement(Device candidate, Device reference) {
    double[] actual = roundTrip(candidate);
    double[] expected = roundTrip(reference);
    double difference = 0;
    double norm = 0;
    for (int i = 0; i < expected.length; i++) {
      difference = Math.hypot(difference, actual[i] - expected[i]);
      norm = Math.hypot(norm, expected[i]);
    }
    if (!(difference <= TOLERANCE * norm)) {
      throw new DeviceException(
          String.format(
              Locale.ROOT,
              "a trial transform on %s differs from the CPU's by %.1e",
              candidate,
              difference / norm),
          null);
    }
  }

  private static double[] roundTrip(Device device) {
    Random random = new Random(0);
    Modes modes = new Modes(MODES, false);
    double[] coefficients = random.doubles(2 * modes.size(), -1, 1).toArray();
    double[][] points = new double[2][];
    double[][] factors = new double[2][];
    GridAxis[] axes = new GridAxis[2];
    for (int axis = 0; axis < 2; axis++) {
      // Most points crowd near zero, so that both dense and sparse spreading run.
      points[axis] = random.doubles(POINTS).map(u -> 6 * Math.pow(u, 5)).toArray();
      factors[axis] = random.doubles(MODES[axis] / 2 + 1, 1, 2).toArray();
      axes[axis] = new GridAxis(GRID[axis], new AxisMap(0, DoubleDouble.TURNS_PER_RADIAN));
    }
    try (Resources held = new Resources()) {
      String name = "a trial transform";
      Gridding gridding =
          held.add(device.planGridding(Scalar.DOUBLE, axes, WINDOW, held.mirror(device, points)));
      GridFft fft = held.add(device.planGridFft(Scalar.DOUBLE, modes, GRID, factors, -1));
      Buffer spectrum = held.upload(device, Scalar.DOUBLE, coefficients, name);
      Buffer grid = held.add(device.allocate(Scalar.DOUBLE, 2L * GRID[0] * GRID[1], name));
      Buffer samples = held.add(device.allocate(Scalar.DOUBLE, 2 * POINTS, name));
      fft.toGrid(spectrum, grid);
      gridding.interpolate(grid, samples);
      gridding.spread(samples, grid);
      fft.toModes(grid, spectrum);
      spectrum.download(coefficients);
      return coefficients;
    }
  }
}
