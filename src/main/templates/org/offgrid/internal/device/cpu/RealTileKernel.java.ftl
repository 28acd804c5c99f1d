package org.offgrid.internal.device.cpu;

import static org.offgrid.internal.device.cpu.CpuBuffer.${real}s;
import static org.offgrid.internal.device.cpu.CpuBuffer.offset;
import static org.offgrid.internal.device.cpu.SortedPoints.CHUNK;
import static org.offgrid.internal.device.cpu.TileMemory.ROWS;
import static org.offgrid.internal.device.cpu.TileMemory.TILE;
import static org.offgrid.internal.device.cpu.TileMemory.VALUES;
import static org.offgrid.internal.device.cpu.TileMemory.X_WEIGHTS;
import static org.offgrid.internal.device.cpu.TileMemory.Y_WEIGHTS;
import static org.offgrid.internal.device.cpu.TileMemory.Z_WEIGHTS;
import static org.offgrid.internal.device.cpu.Tiling.X;
import static org.offgrid.internal.device.cpu.Tiling.Y;
import static org.offgrid.internal.device.cpu.Tiling.Z;

import java.util.Arrays;
import org.offgrid.internal.device.Buffer;

/** Takes a task's points through the stencil kernels, a chunk at a time. */
final class ${Real}TileKernel implements TileKernel {
  private static final int[] WEIGHTS = {Z_WEIGHTS, Y_WEIGHTS, X_WEIGHTS};

  /** Fetching more values at once than a chunk's wastes less time on the last cache misses. */
  private static final int FETCH = 16 * CHUNK;

  private final Tiling tiling;
  private final SortedPoints points;
  private final ${Real}Stencils stencils;
  private final ${Real}StencilRows rows;
  private final int scratchReals;

  /** Where, after the tile, the values of several chunks wait. */
  private final int fetched;

  ${Real}TileKernel(Tiling tiling, SortedPoints points, ${Real}Stencils stencils) {
    this.tiling = tiling;
    this.points = points;
    this.stencils = stencils;
    rows = new ${Real}StencilRows(tiling);
    fetched = TILE + tiling.bufferReals();
    scratchReals = fetched + tiling.parts * FETCH;
  }

  @Override
  public void spread(int task, Buffer values, int member, Scratch scratch) {
    ${real}[] s = scratch.${real}s(scratchReals);
    Arrays.fill(s, 0, fetched, 0);
    int at = offset(values) + tiling.parts * member * points.order.length;
    int end = points.taskEnd[task];
    for (int first = points.taskStart[task]; first < end; first += CHUNK) {
      int waiting = (first - points.taskStart[task]) % FETCH;
      if (waiting == 0) {
        gather(${real}s(values), at, first, Math.min(FETCH, end - first), s);
      }
      int count = Math.min(CHUNK, end - first);
      System.arraycopy(s, fetched + tiling.parts * waiting, s, VALUES, tiling.parts * count);
      spreadChunk(first, count, s);
    }
  }

  @Override
  public void addToGrid(int task, Buffer grid, int member, Scratch scratch) {
    transfer(task, grid, member, scratch.${real}s(scratchReals), true);
  }

  @Override
  public void interpolate(int task, Buffer grid, Buffer values, int member, Scratch scratch) {
    ${real}[] s = scratch.${real}s(scratchReals);
    Arrays.fill(s, 0, TILE, 0);
    transfer(task, grid, member, s, false);
    int at = offset(values) + tiling.parts * member * points.order.length;
    int end = points.taskEnd[task];
    for (int first = points.taskStart[task]; first < end; first += CHUNK) {
      interpolateChunk(${real}s(values), at, first, Math.min(CHUNK, end - first), s);
    }
  }

  private void spreadChunk(int first, int count, ${real}[] s) {
    evaluateWindow(first, count, s);
    if (tiling.dimension == 1) {
      rows.accumulate(points.places, first, count, s);
    } else {
      clearRows(count, s);
      rows.expand(points.places, first, count, s);
      stencils.spread(points.places, first, count, s);
    }
  }

  private void interpolateChunk(${real}[] values, int at, int first, int count, ${real}[] s) {
    evaluateWindow(first, count, s);
    if (tiling.dimension == 3) {
      clearRows(count, s);
    }
    if (tiling.dimension > 1) {
      stencils.interpolate(points.places, first, count, s);
    }
    rows.contract(points.places, first, count, s);
    scatter(values, at, first, count, s);
  }

  /** A loop of its own, so that the processor has many of these cache misses in flight. */
  private void gather(${real}[] values, int at, int first, int count, ${real}[] s) {
    int[] order = points.order;
    if (tiling.parts == 1) {
      for (int p = 0; p < count; p++) {
        s[fetched + p] = values[at + order[first + p]];
      }
      return;
    }
    for (int p = 0; p < count; p++) {
      int value = at + 2 * order[first + p];
      s[fetched + 2 * p] = values[value];
      s[fetched + 2 * p + 1] = values[value + 1];
    }
  }

  private void scatter(${real}[] values, int at, int first, int count, ${real}[] s) {
    int[] order = points.order;
    if (tiling.parts == 1) {
      for (int p = 0; p < count; p++) {
        values[at + order[first + p]] = s[VALUES + p];
      }
      return;
    }
    for (int p = 0; p < count; p++) {
      int value = at + 2 * order[first + p];
      values[value] = s[VALUES + 2 * p];
      values[value + 1] = s[VALUES + 2 * p + 1];
    }
  }

  private void evaluateWindow(int first, int count, ${real}[] s) {
    for (int axis = 0; axis < tiling.dimension; axis++) {
      int at = WEIGHTS[axis + 3 - tiling.dimension];
      stencils.evaluateWindow((${real}[]) points.offsets[axis], first, count, s, at);
    }
  }

  private void clearRows(int count, ${real}[] s) {
    Arrays.fill(s, ROWS, ROWS + count * tiling.stencilReals, 0);
  }

  /** Adds the tile buffer to the periodic grid, or fills it from there. */
  private void transfer(int task, Buffer grid, int member, ${real}[] s, boolean toGrid) {
    int tile = points.taskTile[task];
    int[] cells = tiling.grid;
    int at = offset(grid) + tiling.parts * member * tiling.cells();
    int x = tiling.parts * tiling.origin(tile, X);
    // Widened stencils read beyond the reach; their weights there are zero, but 0·NaN is not.
    int reals = toGrid ? tiling.parts * tiling.reach(tile, X) : tiling.rowStride;
    int planes = tiling.reach(tile, Z);
    int rowCount = tiling.reach(tile, Y);
    int top = tiling.origin(tile, Y);
    int z = tiling.origin(tile, Z);
    for (int plane = 0; plane < planes; plane++, z = z + 1 < cells[Z] ? z + 1 : 0) {
      for (int row = 0, y = top; row < rowCount; row++, y = y + 1 < cells[Y] ? y + 1 : 0) {
        int gridRow = at + tiling.parts * (z * cells[Y] + y) * cells[X];
        int tileRow = TILE + plane * tiling.planeStride + row * tiling.rowStride;
        for (int done = 0, from = x; done < reals; from = 0) {
          int run = Math.min(reals - done, tiling.parts * cells[X] - from);
          if (toGrid) {
            stencils.add(s, tileRow + done, ${real}s(grid), gridRow + from, run);
          } else {
            System.arraycopy(${real}s(grid), gridRow + from, s, tileRow + done, run);
          }
          done += run;
        }
      }
    }
  }
}
