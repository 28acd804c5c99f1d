package org.offgrid.internal.device.cpu;

import java.util.List;
import java.util.Optional;
import org.offgrid.internal.device.AxisMap;
import org.offgrid.internal.device.Buffer;
import org.offgrid.internal.device.CostModel;
import org.offgrid.internal.device.Device;
import org.offgrid.internal.device.Elementwise;
import org.offgrid.internal.device.Folding;
import org.offgrid.internal.device.GridAxis;
import org.offgrid.internal.device.GridFft;
import org.offgrid.internal.device.Gridding;
import org.offgrid.internal.device.HeapLimits;
import org.offgrid.internal.device.LinearMap;
import org.offgrid.internal.device.MatrixBlock;
import org.offgrid.internal.device.Modes;
import org.offgrid.internal.device.NeighbourLists;
import org.offgrid.internal.device.NeighbourSum;
import org.offgrid.internal.device.RadialTable;
import org.offgrid.internal.device.RingLayout;
import org.offgrid.internal.device.Scalar;
import org.offgrid.internal.device.Selection;
import org.offgrid.internal.device.Window;

/** The processor's cores and the Java heap. Every operation is done when its call returns. */
public final class CpuDevice implements Device {
  private final Kernels kernels = KernelChoice.KERNELS;
  private final Workers workers;
  private final Elementwise elementwise;

  public CpuDevice(int threads) {
    workers = new Workers(threads);
    elementwise = new CpuElementwise(workers);
  }

  /** Says what keeps this JVM from running the vector kernels, if anything does. */
  public static Optional<String> obstacle() {
    return KernelChoice.obstacle();
  }

  @Override
  public Buffer allocate(Scalar scalar, long length, String purpose) {
    return scalar == Scalar.DOUBLE
        ? mirror(HeapLimits.doubles(length, purpose))
        : mirror(HeapLimits.floats(length, purpose));
  }

  @Override
  public Buffer mirror(double[] host) {
    return new CpuBuffer(host, 0, host.length);
  }

  @Override
  public Buffer mirror(float[] host) {
    return new CpuBuffer(host, 0, host.length);
  }

  @Override
  public long maxGridLength(Scalar scalar) {
    return HeapLimits.MAX_LENGTH;
  }

  @Override
  public void requireLength(Scalar scalar, double length, String purpose) {
    HeapLimits.requireLength(scalar, length, purpose);
  }

  @Override
  public long memoryBytes() {
    return Runtime.getRuntime().maxMemory();
  }

  @Override
  public void requireMemory(double bytes, String purpose) {
    HeapLimits.requireMemory(bytes, purpose);
  }

  @Override
  public void synchronize() {}

  @Override
  public CostModel costs() {
    return new CpuCosts(kernels);
  }

  @Override
  public Elementwise elementwise() {
    return elementwise;
  }

  @Override
  public Gridding planGridding(
      Scalar scalar, boolean complex, GridAxis[] axes, Window window, Buffer[] coordinates) {
    int[] grid = new int[axes.length];
    for (int axis = 0; axis < axes.length; axis++) {
      grid[axis] = axes[axis].cells();
    }
    Tiling tiling = new Tiling(grid, complex, window.width(), kernels.lanes(scalar));
    int points = (int) coordinates[0].length();
    SortedPoints sorted =
        HeapLimits.allocate(
            costs().griddingBytes(scalar, axes.length, points),
            "sorting " + points + " points",
            () -> new PointSorter(workers, kernels, tiling, scalar, axes, coordinates).sort());
    TileKernel kernel =
        scalar == Scalar.DOUBLE
            ? new DoubleTileKernel(tiling, sorted, kernels.doubleStencils(tiling, window))
            : new FloatTileKernel(tiling, sorted, kernels.floatStencils(tiling, window));
    double seconds = costs().griddingSeconds(scalar, complex, grid, window.width(), points);
    return new CpuGridding(workers, elementwise, tiling, sorted, kernel, seconds);
  }

  @Override
  public GridFft planGridFft(Scalar scalar, Modes modes, int[] grid, double[][] factors, int sign) {
    if (grid.length == 1 && LongFft.rowLength(grid[0]) < grid[0]) {
      return scalar == Scalar.DOUBLE
          ? new DoubleLongGridFft(workers, kernels, modes, grid[0], factors[0], sign)
          : new FloatLongGridFft(workers, kernels, modes, grid[0], factors[0], sign);
    }
    return scalar == Scalar.DOUBLE
        ? new DoubleGridFft(workers, kernels, modes, grid, factors, sign)
        : new FloatGridFft(workers, kernels, modes, grid, factors, sign);
  }

  @Override
  public LinearMap planFold(Scalar scalar, Folding folding) {
    return scalar == Scalar.DOUBLE
        ? new DoubleFold(workers, folding)
        : new FloatFold(workers, folding);
  }

  @Override
  public Selection planSelection(int[] indices, int length, boolean complex) {
    return new CpuSelection(workers, indices, length, complex);
  }

  @Override
  public NeighbourSum planNeighbourSum(
      RadialTable kernel,
      Buffer[] outputs,
      Buffer[] inputs,
      NeighbourLists lists,
      boolean complex,
      boolean adjoint) {
    return new CpuNeighbourSum(
        workers,
        kernels.distances(outputs.length),
        kernel,
        outputs,
        inputs,
        lists,
        complex,
        adjoint);
  }

  @Override
  public LinearMap planRecurrenceSum(RingLayout layout) {
    return new CpuRecurrenceSum(workers, kernels.recurrences(), layout);
  }

  @Override
  public LinearMap planBlockProduct(List<MatrixBlock> blocks, double[] matrices, boolean complex) {
    return new CpuBlockProduct(workers, blocks, matrices, complex);
  }

  @Override
  public LinearMap planModeSum(
      Scalar scalar, Modes modes, AxisMap[] maps, Buffer[] coordinates, int sign) {
    ModePhases phases = new ModePhases(modes, maps, copies(coordinates), sign);
    double seconds = costs().modeSumSeconds(modes.counts(), phases.points());
    return scalar == Scalar.DOUBLE
        ? new DoubleModeSum(workers, phases, seconds)
        : new FloatModeSum(workers, phases, seconds);
  }

  @Override
  public LinearMap planFrequencySum(
      Scalar scalar, Buffer[] points, Buffer[] frequencies, int sign) {
    return scalar == Scalar.DOUBLE
        ? new DoubleFrequencySum(workers, copies(points), copies(frequencies), sign)
        : new FloatFrequencySum(workers, copies(points), copies(frequencies), sign);
  }

  @Override
  public void close() {
    workers.close();
  }

  @Override
  public String toString() {
    int threads = workers.threads();
    return "CPU, " + threads + (threads == 1 ? " thread, " : " threads, ") + kernels;
  }

  private static double[][] copies(Buffer[] coordinates) {
    double[][] copies = new double[coordinates.length][];
    for (int axis = 0; axis < copies.length; axis++) {
      copies[axis] = HeapLimits.doubles(coordinates[axis].length(), "a copy of the coordinates");
      CpuBuffer.widen(coordinates[axis], 0, copies[axis].length, copies[axis]);
    }
    return copies;
  }
}
