package org.offgrid.internal.device.cuda;

import java.util.Arrays;

/** The bins of a grid, and which of them are spread in shared memory; see {@code bins.cuh}. */
final class Binning {
  /**
   * Dense bins are cut into tasks no larger than this, so that clusters keep the whole GPU busy.
   */
  static final int TASK_POINTS = 1024;

  /** By dimension, from the largest to the smallest. */
  private static final int[][][] SIZES = {
    {{128}, {64}, {32}},
    {{32, 32}, {16, 32}, {16, 16}, {8, 16}},
    {{8, 8, 16}, {8, 8, 8}, {4, 8, 8}, {4, 4, 8}, {4, 4, 4}}
  };

  /** By dimension. Blocks this small fit several to a multiprocessor, which hides latency. */
  private static final int[] PREFERRED_BYTES = {16 << 10, 24 << 10, 48 << 10};

  /** A tile pays once it saves each of its cells this many global atomic additions. */
  private static final double ATOMICS_SAVED = 2;

  private final int[] grid;
  private final int[] size;
  private final int[] counts;
  private final int points;
  private final int densePoints;

  /** The dynamic shared memory of a block, or 0 if no tile fits. */
  final int tileBytes;

  Binning(TileBlock block, int[] grid, int points, int sharedBytes) {
    this.grid = grid;
    this.points = points;
    int[][] sizes = SIZES[grid.length - 1];
    int preferred = Math.min(sharedBytes, PREFERRED_BYTES[grid.length - 1]);
    size =
        Arrays.stream(sizes)
            .filter(bin -> block.tileBytes(bin) + block.chunkBytes() <= preferred)
            .findFirst()
            .orElse(sizes[sizes.length - 1])
            .clone();
    counts = new int[grid.length];
    for (int axis = 0; axis < grid.length; axis++) {
      size[axis] = Math.min(size[axis], grid[axis]);
      counts[axis] = (grid[axis] - 1) / size[axis] + 1;
    }
    boolean tiled = block.tileBytes(size) + block.chunkBytes() <= sharedBytes;
    tileBytes = tiled ? block.tileBytes(size) : 0;
    double stencil = Math.pow(block.width(), grid.length);
    densePoints =
        tiled
            ? (int) Math.ceil(ATOMICS_SAVED * block.tileCells(size) / stencil)
            : Integer.MAX_VALUE;
  }

  int bins() {
    return Arrays.stream(counts).reduce(1, Math::multiplyExact);
  }

  /** Bounds the number of tasks, which only the GPU knows. Surplus blocks end at once. */
  int maxTasks() {
    return points < densePoints ? 0 : Math.min(bins(), points / densePoints) + points / TASK_POINTS;
  }

  /** Returns the kernels' {@code struct Binning}. */
  int[] fields() {
    int[] fields = new int[13];
    System.arraycopy(grid, 0, fields, 0, grid.length);
    System.arraycopy(size, 0, fields, 3, grid.length);
    System.arraycopy(counts, 0, fields, 6, grid.length);
    System.arraycopy(new int[] {bins(), points, TASK_POINTS, densePoints}, 0, fields, 9, 4);
    return fields;
  }
}
