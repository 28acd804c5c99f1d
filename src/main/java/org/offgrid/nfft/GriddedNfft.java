package org.offgrid.nfft;

import org.offgrid.internal.device.AxisMap;
import org.offgrid.internal.device.Buffer;
import org.offgrid.internal.device.Device;
import org.offgrid.internal.device.GridAxis;
import org.offgrid.internal.device.Gridding;
import org.offgrid.internal.device.Modes;
import org.offgrid.internal.device.Resources;
import org.offgrid.internal.device.Scalar;
import org.offgrid.task.TooLargeException;

/**
 * Algorithms 2 (forward) and 1 (adjoint) of Dutt and Rokhlin, "Fast Fourier transforms for
 * nonequispaced data": deconvolve, FFT on an oversampled grid, interpolate; and the reverse.
 */
final class GriddedNfft implements Stages {
  private final GridTables tables;
  private final Batches batches;
  private final long gridLength;
  private final Gridding gridding;
  private final Buffer grids;
  private final Resources resources;

  GriddedNfft(Device device, GridTables tables, AxisMap[] maps, Buffer[] coordinates, int batch) {
    try (Resources owned = new Resources()) {
      owned.add(tables.hold());
      this.tables = tables;
      batches = Batches.of(device, batch, tables.choice.cells());
      gridLength = 2 * (long) tables.choice.cells();
      GridAxis[] axes = new GridAxis[maps.length];
      for (int axis = 0; axis < axes.length; axis++) {
        axes[axis] = new GridAxis(tables.choice.grid()[axis], maps[axis]);
      }
      grids =
          owned.add(
              device.allocate(
                  tables.scalar, batches.perCall() * gridLength, "the oversampled grid"));
      gridding = owned.add(device.planGridding(tables.scalar, axes, tables.window, coordinates));
      resources = owned.transfer();
    }
  }

  /** Returns the memory that a plan will hold, after checking that its grid can be addressed. */
  static double bytes(Device device, Scalar scalar, GridChoice choice, int points, int batch) {
    device.requireLength(scalar, 2 * choice.cells(), "the oversampled grid");
    double addressable = Modes.product(choice.grid());
    if (addressable < choice.cells()) {
      throw new TooLargeException(
          "the oversampled grid",
          2 * choice.cells() * scalar.bytes(),
          (long) (2 * addressable * scalar.bytes()),
          "an axis holds fewer than 2^31 cells");
    }
    return 2 * choice.cells() * Batches.of(device, batch, choice.cells()).perCall() * scalar.bytes()
        + device.costs().griddingBytes(scalar, choice.grid().length, points);
  }

  @Override
  public void forward(Buffer coefficients, Buffer samples, StageTimer timer) {
    batches.forEach(
        coefficients,
        samples,
        members(coefficients),
        (in, out, count) -> {
          Buffer grid = grids.slice(0, count * gridLength);
          tables.fft.toGrid(in, grid);
          timer.lap("FFT");
          gridding.interpolate(grid, out);
          timer.lap("interpolate");
        });
  }

  @Override
  public void adjoint(Buffer samples, Buffer coefficients, StageTimer timer) {
    batches.forEach(
        samples,
        coefficients,
        members(coefficients),
        (in, out, count) -> {
          Buffer grid = grids.slice(0, count * gridLength);
          gridding.spread(in, grid);
          timer.lap("spread");
          tables.fft.toModes(grid, out);
          timer.lap("FFT");
        });
  }

  @Override
  public void close() {
    resources.close();
  }

  /** A type 3 plan hands over its batch in parts, of which the last may be short. */
  private int members(Buffer coefficients) {
    return (int) (coefficients.length() / (2 * tables.modes.size()));
  }
}
