package org.offgrid.sphere.internal;

import org.jspecify.annotations.Nullable;
import org.offgrid.internal.device.Buffer;
import org.offgrid.internal.device.CostModel;
import org.offgrid.internal.device.Device;
import org.offgrid.internal.device.Modes;
import org.offgrid.internal.device.Resources;
import org.offgrid.internal.device.Scalar;
import org.offgrid.internal.math.Turns;
import org.offgrid.nfft.Basis;
import org.offgrid.nfft.internal.Series;
import org.offgrid.nfft.internal.SeriesFft;

/**
 * One FFT for each ring, where the rings are alike, resolve every order and have a smooth length.
 */
final class PlainRingSums extends RingSums {
  private final int parts;
  private final SeriesFft fft;
  private final Buffer work;
  private final Buffer cells;

  /** exp(imφ₀), for rings that do not start at longitude 0. */
  private final @Nullable Buffer phases;

  private final Buffer turned;
  private final Resources resources;

  PlainRingSums(
      Device device, Longitudes grid, int[] rings, int lowest, int degree, boolean complex) {
    super(device, rings.length, degree - lowest + 1, grid.count(rings[0]));
    parts = complex ? 2 : 1;
    int count = grid.count(rings[0]);
    int[] shape = row(degree - lowest + 1);
    Series series =
        new Series(
            lowest < 0 || complex ? new Modes(shape, false) : Modes.oneSided(shape, 1),
            Basis.EXP,
            complex,
            1);
    boolean shifted = grid.shifted[rings[0]];
    double[] factors = new double[shifted ? (int) orderLength : 0];
    for (int i = 0; i < factors.length / 2; i++) {
      Turns.root(lowest + i, 2 * count, factors, 2 * i);
    }
    try (Resources owned = new Resources()) {
      fft =
          owned.add(
              new SeriesFft(
                  device,
                  Scalar.DOUBLE,
                  series,
                  row(count),
                  SeriesFft.ones(row(2 * degree + 1)),
                  SeriesFft.NO_DERIVATIVE));
      work = owned.add(device.allocate(Scalar.DOUBLE, perCall * fft.workLength, PURPOSE));
      cells = owned.add(device.allocate(Scalar.DOUBLE, perCall * fft.gridLength, PURPOSE));
      phases = shifted ? owned.adopt(device, Scalar.DOUBLE, factors, PURPOSE) : null;
      turned =
          owned.add(device.allocate(Scalar.DOUBLE, shifted ? perCall * orderLength : 0, PURPOSE));
      resources = owned.transfer();
    }
  }

  static boolean suits(Longitudes grid, int[] rings, int degree, boolean complex) {
    int count = grid.count(rings[0]);
    return areAlike(grid, rings)
        && count > Math.max(2 * degree, 3)
        && CostModel.smoothMultiple(complex ? 1 : 2, count) == count;
  }

  @Override
  int parts() {
    return parts;
  }

  @Override
  long rowLength() {
    return fft.gridLength;
  }

  @Override
  void run(boolean forward, int first, int count, Buffer orders, Buffer values) {
    if (forward) {
      Buffer in = orders;
      if (phases != null) {
        in = turned.slice(0, orders.length());
        elementwise.multiply(phases, false, orders, in);
      }
      fft.toGrid(in, work, values);
    } else {
      Buffer copy = cells.slice(0, values.length());
      elementwise.copy(values, copy);
      fft.toModes(copy, work, orders);
      if (phases != null) {
        elementwise.multiply(phases, true, orders, orders);
      }
    }
  }

  @Override
  public void close() {
    resources.close();
  }
}
