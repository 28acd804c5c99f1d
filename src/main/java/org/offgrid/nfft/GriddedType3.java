package org.offgrid.nfft;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.offgrid.internal.device.AxisMap;
import org.offgrid.internal.device.Buffer;
import org.offgrid.internal.device.Device;
import org.offgrid.internal.device.Elementwise;
import org.offgrid.internal.device.GridAxis;
import org.offgrid.internal.device.Gridding;
import org.offgrid.internal.device.HeapLimits;
import org.offgrid.internal.device.Modes;
import org.offgrid.internal.device.Resources;
import org.offgrid.internal.device.Scalar;
import org.offgrid.internal.math.DoubleDouble;
import org.offgrid.internal.math.Turns;
import org.offgrid.internal.plan.StageTimer;
import org.offgrid.internal.plan.Stages;
import org.offgrid.nfft.internal.Series;

/**
 * Algorithm 3 of Dutt and Rokhlin, "Fast Fourier transforms for nonequispaced data": spread, NFFT,
 * divide by the window's spectrum. The paper's (71) lacks the oversampling in its grid coordinate.
 */
final class GriddedType3 implements Stages {
  private static final int BLOCK = 4096;

  private final Elementwise elementwise;
  private final int members;
  private final Batches batches;
  private final long gridLength;
  private final Gridding gridding;
  private final GriddedNfft nfft;
  private final Buffer grids;
  private final Buffer phased;
  private final @Nullable Buffer pointFactors;
  private final Buffer frequencyFactors;
  private final Resources resources;

  GriddedType3(
      Device device,
      Settings settings,
      Type3Box box,
      Type3Choice choice,
      double[][] points,
      double[][] frequencies) {
    elementwise = device.elementwise();
    Scalar scalar = settings.scalar();
    int[] active = box.activeAxes();
    GridAxis[] gridAxes = new GridAxis[active.length];
    AxisMap[] frequencyMaps = new AxisMap[active.length];
    for (int i = 0; i < active.length; i++) {
      int axis = active[i];
      DoubleDouble pointScale = new DoubleDouble(0, 0);
      DoubleDouble frequencyScale = pointScale;
      if (box.coupling(axis) > 0) {
        double cellsPerUnit = choice.shape.oversampling() * box.frequencyRadius[axis] / Math.PI;
        pointScale = DoubleDouble.reciprocal(choice.grid[i]).times(cellsPerUnit);
        frequencyScale = DoubleDouble.TURNS_PER_RADIAN.over(cellsPerUnit);
      }
      gridAxes[i] = new GridAxis(choice.grid[i], new AxisMap(box.pointCentre[axis], pointScale));
      frequencyMaps[i] = new AxisMap(box.frequencyCentre[axis], frequencyScale);
    }
    ProlateWindow window = new ProlateWindow(choice.shape);
    Modes modes = new Modes(choice.grid, true);
    members = settings.batch();
    batches = Batches.of(device, members, choice.inner.cells());
    gridLength = 2 * modes.size();

    try (Resources owned = new Resources();
        Resources passing = new Resources()) {
      double[][] activeFrequencies = select(frequencies, active);
      double[] factors =
          phases(frequencies, new double[points.length], box.pointCentre, settings.sign());
      deconvolve(factors, window, activeFrequencies, frequencyMaps);
      frequencyFactors = owned.upload(device, scalar, factors, "the frequencies' factors");
      boolean shifted = Arrays.stream(box.frequencyCentre).anyMatch(centre -> centre != 0);
      pointFactors =
          shifted
              ? owned.upload(
                  device,
                  scalar,
                  phases(points, box.pointCentre, box.frequencyCentre, settings.sign()),
                  "the points' factors")
              : null;
      long longest = Math.max(frequencies[0].length, shifted ? points[0].length : 0);
      phased =
          owned.add(device.allocate(scalar, 2 * longest * batches.perCall(), "the phased values"));
      grids =
          owned.add(device.allocate(scalar, batches.perCall() * gridLength, "the points' grid"));
      Buffer[] pointAxes = passing.mirror(device, select(points, active));
      gridding =
          owned.add(
              device.planGridding(scalar, true, gridAxes, window.polynomials(scalar), pointAxes));
      Buffer[] frequencyAxes = passing.mirror(device, activeFrequencies);
      GridTables tables =
          new GridTables(device, scalar, Series.complex(modes, settings.sign()), choice.inner);
      nfft =
          owned.add(
              new GriddedNfft(device, tables, frequencyMaps, frequencyAxes, batches.perCall()));
      resources = owned.transfer();
    }
  }

  /** Returns the memory that a plan will hold, after checking that its grids can be addressed. */
  static double bytes(
      Device device, Settings settings, Type3Choice choice, int points, int frequencies) {
    Scalar scalar = settings.scalar();
    int perCall = Batches.of(device, settings.batch(), choice.inner.cells()).perCall();
    return GriddedNfft.bytes(device, scalar, choice.inner, frequencies, perCall)
        + device.costs().griddingBytes(scalar, choice.grid.length, points)
        + 2.0
            * scalar.bytes()
            * (perCall * (Modes.product(choice.grid) + frequencies) + frequencies);
  }

  @Override
  public void forward(Buffer strengths, Buffer results, StageTimer timer) {
    batches.forEach(
        strengths,
        results,
        members,
        (in, out, count) -> {
          Buffer grid = grids.slice(0, count * gridLength);
          Buffer values = in;
          if (pointFactors != null) {
            values = phased.slice(0, in.length());
            elementwise.multiply(pointFactors, false, in, values);
            timer.lap("phases");
          }
          gridding.spread(values, grid);
          timer.lap("spread");
          nfft.forward(grid, out, timer);
          elementwise.multiply(frequencyFactors, false, out, out);
          timer.lap("phases");
        });
  }

  @Override
  public void adjoint(Buffer results, Buffer strengths, StageTimer timer) {
    batches.forEach(
        results,
        strengths,
        members,
        (in, out, count) -> {
          Buffer grid = grids.slice(0, count * gridLength);
          Buffer values = phased.slice(0, in.length());
          elementwise.multiply(frequencyFactors, true, in, values);
          timer.lap("phases");
          nfft.adjoint(values, grid, timer);
          gridding.interpolate(grid, out);
          timer.lap("interpolate");
          if (pointFactors != null) {
            elementwise.multiply(pointFactors, true, out, out);
            timer.lap("phases");
          }
        });
  }

  @Override
  public void close() {
    resources.close();
  }

  private static double[][] select(double[][] axes, int[] active) {
    return Arrays.stream(active).mapToObj(axis -> axes[axis]).toArray(double[][]::new);
  }

  /** Returns exp(sign·i·(node − origin)·direction) for each node. */
  private static double[] phases(double[][] nodes, double[] origin, double[] direction, int sign) {
    double start = 0;
    for (int axis = 0; axis < nodes.length; axis++) {
      start -= Turns.ofProduct(origin[axis], direction[axis]);
    }
    double[] phases = HeapLimits.doubles(2L * nodes[0].length, "a table of phases");
    for (int j = 0; j < nodes[0].length; j++) {
      double turns = start;
      for (int axis = 0; axis < nodes.length; axis++) {
        turns += direction[axis] == 0 ? 0 : Turns.ofProduct(nodes[axis][j], direction[axis]);
      }
      Turns.exp(sign * turns, phases, 2 * j);
    }
    return phases;
  }

  private static void deconvolve(
      double[] factors, ProlateWindow window, double[][] frequencies, AxisMap[] maps) {
    int count = frequencies[0].length;
    double[] block = new double[Math.min(BLOCK, count)];
    for (int from = 0; from < count; from += BLOCK) {
      int size = Math.min(BLOCK, count - from);
      for (int axis = 0; axis < maps.length; axis++) {
        for (int i = 0; i < size; i++) {
          block[i] = maps[axis].turns(frequencies[axis][from + i]);
        }
        Arrays.fill(block, size, block.length, 0);
        window.deconvolve(block);
        for (int i = 0; i < size; i++) {
          factors[2 * (from + i)] *= block[i];
          factors[2 * (from + i) + 1] *= block[i];
        }
      }
    }
  }
}
