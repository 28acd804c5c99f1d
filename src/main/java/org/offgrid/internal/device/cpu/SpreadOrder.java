package org.offgrid.internal.device.cpu;

import static org.offgrid.internal.device.cpu.Tiling.X;
import static org.offgrid.internal.device.cpu.Tiling.Y;
import static org.offgrid.internal.device.cpu.Tiling.Z;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.locks.LockSupport;

/**
 * Makes tasks add their buffers to the grid in a fixed order wherever they overlap. That excludes
 * races, and makes the rounding the same for any number of threads.
 */
final class SpreadOrder {
  private static final int SPINS_BEFORE_SLEEP = 2000;
  private static final int SLEEP_NANOSECONDS = 20_000;

  private final int[][] predecessors;

  /** For each task, how many grids of this call it has been added to. */
  private final AtomicIntegerArray added;

  SpreadOrder(Tiling tiling, int[] taskTile) {
    predecessors = new int[taskTile.length][];
    added = new AtomicIntegerArray(taskTile.length);
    int[] lastWriter = new int[tiling.tiles()];
    Arrays.fill(lastWriter, -1);
    for (int task = 0; task < taskTile.length; task++) {
      int[] zs = reached(tiling, taskTile[task], Z);
      int[] ys = reached(tiling, taskTile[task], Y);
      int[] xs = reached(tiling, taskTile[task], X);
      int[] earlier = new int[zs.length * ys.length * xs.length];
      int count = 0;
      for (int z : zs) {
        for (int y : ys) {
          for (int x : xs) {
            int tile = tiling.tileAt(z, y, x);
            if (lastWriter[tile] >= 0 && lastWriter[tile] != task) {
              earlier[count++] = lastWriter[tile];
            }
            lastWriter[tile] = task;
          }
        }
      }
      predecessors[task] = Arrays.copyOf(earlier, count);
    }
  }

  /**
   * Lists the tiles slab by slab, for the cache's sake, and within a slab by the parity of their
   * position, so that tasks which run at the same time seldom overlap.
   */
  static int[] tiles(Tiling tiling) {
    int[] tiles = new int[tiling.tiles()];
    int count = 0;
    for (int z = 0; z < tiling.tileCount[Z]; z++) {
      for (int parity = 0; parity < 4; parity++) {
        for (int y = parity / 2; y < tiling.tileCount[Y]; y += 2) {
          for (int x = parity % 2; x < tiling.tileCount[X]; x += 2) {
            tiles[count++] = tiling.tileAt(z, y, x);
          }
        }
      }
    }
    return tiles;
  }

  /** Starts a call. */
  void reset() {
    for (int task = 0; task < added.length(); task++) {
      added.setPlain(task, 0);
    }
  }

  /** Waits until the task may be added to grid number {@code member} of the batch. */
  void awaitTurn(int task, int member) {
    await(task, member);
    for (int earlier : predecessors[task]) {
      await(earlier, member + 1);
    }
  }

  /** Lets later tasks go ahead. Every task must call this, even one that fails. */
  void release(int task) {
    added.incrementAndGet(task);
  }

  private void await(int task, int grids) {
    for (long spins = 0; added.get(task) < grids; spins++) {
      if (spins < SPINS_BEFORE_SLEEP) {
        Thread.onSpinWait();
      } else {
        LockSupport.parkNanos(SLEEP_NANOSECONDS);
      }
    }
  }

  /** Returns the positions, along an axis, of the tiles into which a tile's buffer reaches. */
  private static int[] reached(Tiling tiling, int tile, int axis) {
    int[] positions = new int[tiling.tileCount[axis] > 1 ? tiling.width + 1 : 1];
    int count = 0;
    int cell = tiling.origin(tile, axis);
    int left = tiling.reach(tile, axis);
    while (left > 0 && count < positions.length) {
      positions[count++] = cell / tiling.tileSize[axis];
      int cells = Math.min(tiling.tileSize[axis], tiling.grid[axis] - cell);
      left -= cells;
      cell = (cell + cells) % tiling.grid[axis];
    }
    return Arrays.copyOf(positions, count);
  }
}
