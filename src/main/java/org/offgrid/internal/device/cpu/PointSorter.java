package org.offgrid.internal.device.cpu;

import java.util.Arrays;
import org.offgrid.internal.device.Buffer;
import org.offgrid.internal.device.GridAxis;
import org.offgrid.internal.device.Scalar;

/**
 * Sorts points by tile, and then has each task's points put into groups. Both sorts are stable
 * counting sorts, so the result does not depend on the threads.
 *
 * <p>Each loop is a method of its own, which the JIT compiles sooner and only once.
 */
final class PointSorter {
  /** Dense tiles are cut into tasks no larger than this, so that clusters keep all threads busy. */
  static final int MAX_TASK = 1 << 14;

  private static final int BLOCK = 1024;
  private static final double SECONDS_PER_POINT = 1e-8;

  private final Workers workers;
  private final Tiling tiling;
  private final Scalar scalar;
  private final PointLocator[] locators;
  private final Buffer[] coordinates;
  private final int points;

  PointSorter(
      Workers workers,
      Kernels kernels,
      Tiling tiling,
      Scalar scalar,
      GridAxis[] axes,
      Buffer[] coordinates) {
    this.workers = workers;
    this.tiling = tiling;
    this.scalar = scalar;
    this.coordinates = coordinates;
    points = (int) coordinates[0].length();
    locators = new PointLocator[axes.length];
    for (int a = 0; a < axes.length; a++) {
      locators[a] = kernels.locator(tiling, a + 3 - axes.length, axes[a].map());
    }
  }

  SortedPoints sort() {
    int tiles = tiling.tiles();
    int count = Math.max(1, Math.min(4 * workers.threads(), points / (4 * tiles + BLOCK)));
    Part[] parts = new Part[count];
    int step = Workers.ceilDiv(points, count);
    double seconds = SECONDS_PER_POINT * points;
    workers.forEach(
        count,
        seconds,
        (part, scratch) -> {
          parts[part] = new Part(Math.min(points, (long) part * step), step);
          parts[part].count();
        });
    int[] tileStart = new int[tiles + 1];
    for (int tile = 0; tile < tiles; tile++) {
      int start = tileStart[tile];
      for (Part part : parts) {
        int inTile = part.slots[tile];
        part.slots[tile] = start;
        start += inTile;
      }
      tileStart[tile + 1] = start;
    }
    SortedPoints sorted = cutIntoTasks(tileStart);
    workers.forEach(count, seconds, (part, scratch) -> parts[part].deal(sorted));
    if (tiling.dimension > 1) {
      PointGrouper grouper = new PointGrouper(tiling, sorted);
      workers.forEach(sorted.taskTile.length, seconds, grouper::group);
    }
    return sorted;
  }

  private SortedPoints cutIntoTasks(int[] tileStart) {
    int tasks = 0;
    for (int tile = 0; tile < tiling.tiles(); tile++) {
      tasks += Workers.ceilDiv(tileStart[tile + 1] - tileStart[tile], MAX_TASK);
    }
    SortedPoints sorted = allocate(tasks);
    int task = 0;
    for (int tile : SpreadOrder.tiles(tiling)) {
      long count = (long) tileStart[tile + 1] - tileStart[tile];
      int parts = Workers.ceilDiv((int) count, MAX_TASK);
      for (int part = 0; part < parts; part++, task++) {
        sorted.taskTile[task] = tile;
        sorted.taskStart[task] = tileStart[tile] + (int) (count * part / parts);
        sorted.taskEnd[task] = tileStart[tile] + (int) (count * (part + 1) / parts);
      }
    }
    return sorted;
  }

  /** Clearing new arrays takes as long as a pass over the points, so the threads share it. */
  private SortedPoints allocate(int tasks) {
    Object[] offsets = new Object[tiling.dimension];
    int[][] ints = new int[2][];
    // The window is evaluated for whole chunks, so it reads past the last point.
    int padded = points + SortedPoints.CHUNK;
    workers.forEach(
        offsets.length + ints.length,
        SECONDS_PER_POINT * points / 4,
        (array, scratch) -> {
          if (array < offsets.length) {
            offsets[array] = scalar == Scalar.DOUBLE ? new double[padded] : new float[padded];
          } else {
            ints[array - offsets.length] = new int[points];
          }
        });
    return new SortedPoints(ints[0], ints[1], offsets, tasks);
  }

  /** Consecutive points, which one thread reads twice, a block at a time. */
  private final class Part {
    /** For each tile, the part's points in it; later, where the next of them goes. */
    final int[] slots = new int[tiling.tiles()];

    private final long first;
    private final long end;
    private final double[][] values;
    private final double[] codes;
    private final double[] work;
    private final int[] targets;

    Part(long first, int length) {
      this.first = first;
      end = Math.min(points, first + length);
      int block = Math.min(BLOCK, length);
      values = new double[tiling.dimension][block];
      codes = new double[block];
      work = new double[block];
      targets = new int[block];
    }

    void count() {
      for (long from = first; from < end; from += BLOCK) {
        tally(read(from, false));
      }
    }

    void deal(SortedPoints sorted) {
      for (long from = first; from < end; from += BLOCK) {
        int count = read(from, true);
        takeSlots((int) from, count, sorted.order, sorted.places);
        for (int a = 0; a < values.length; a++) {
          store(values[a], count, sorted.offsets[a]);
        }
      }
    }

    /** Finds a block's codes, and perhaps offsets. Returns its number of points. */
    private int read(long from, boolean offsets) {
      int count = (int) Math.min(BLOCK, end - from);
      Arrays.fill(codes, 0);
      for (int a = 0; a < values.length; a++) {
        CpuBuffer.widen(coordinates[a], (int) from, count, values[a]);
        if (offsets) {
          locators[a].locate(values[a], codes, work, count);
        } else {
          locators[a].findCells(values[a], codes, work, count);
        }
      }
      return count;
    }

    private void tally(int count) {
      for (int i = 0; i < count; i++) {
        slots[(int) ((long) codes[i] >> PointLocator.CELL_BITS)]++;
      }
    }

    private void takeSlots(int from, int count, int[] order, int[] places) {
      for (int i = 0; i < count; i++) {
        long code = (long) codes[i];
        int slot = slots[(int) (code >> PointLocator.CELL_BITS)]++;
        targets[i] = slot;
        order[slot] = from + i;
        places[slot] = (int) code & ((1 << PointLocator.CELL_BITS) - 1);
      }
    }

    private void store(double[] offsets, int count, Object out) {
      if (out instanceof double[] doubles) {
        for (int i = 0; i < count; i++) {
          doubles[targets[i]] = offsets[i];
        }
      } else {
        float[] floats = (float[]) out;
        for (int i = 0; i < count; i++) {
          floats[targets[i]] = (float) offsets[i];
        }
      }
    }
  }
}
