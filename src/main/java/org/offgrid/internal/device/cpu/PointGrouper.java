package org.offgrid.internal.device.cpu;

import static org.offgrid.internal.device.cpu.Tiling.X;
import static org.offgrid.internal.device.cpu.Tiling.Y;
import static org.offgrid.internal.device.cpu.Tiling.Z;

import java.util.Arrays;
import org.offgrid.internal.device.Modes;

/**
 * Sorts the points of a task so that neighbours form the groups of {@link SortedPoints}. Their
 * places come as the cells in the tile, as {@link PointLocator} writes them.
 */
final class PointGrouper {
  /** Points per column, row and layer at which groups are nearly always full. */
  private static final double FULL_GROUPS = 2;

  private static final int MAX_LAYER = 3;

  private final Tiling tiling;
  private final SortedPoints sorted;
  private final int columns;

  PointGrouper(Tiling tiling, SortedPoints sorted) {
    this.tiling = tiling;
    this.sorted = sorted;
    columns = Workers.ceilDiv(tiling.tileSize[X], tiling.columnCells);
  }

  void group(int task, Scratch scratch) {
    int start = sorted.taskStart[task];
    int count = sorted.taskEnd[task] - start;
    int layer = layerDepth(count);
    int keys = Workers.ceilDiv(tiling.tileSize[Z], layer) * columns * tiling.tileSize[Y];
    // In scratch: each point's key and then rank, its place, its index, and the keys' counts.
    int counts = 3 * count;
    int[] ints = scratch.ints(counts + keys + 1);
    Arrays.fill(ints, counts, counts + keys + 1, 0);
    countKeys(ints, start, count, layer);
    accumulate(ints, counts, keys);
    System.arraycopy(sorted.order, start, ints, 2 * count, count);
    rank(ints, start, count);
    formGroups(start, start + count, layer);
    for (Object offsets : sorted.offsets) {
      if (offsets instanceof double[] doubles) {
        reorder(doubles, start, count, ints, scratch.doubles(count));
      } else {
        reorder((float[]) offsets, start, count, ints, scratch.floats(count));
      }
    }
  }

  /** Returns how many planes are sorted together: more fill groups but lengthen their stencils. */
  private int layerDepth(int count) {
    double perRow = count / Modes.product(tiling.tileSize) * tiling.columnCells;
    return (int) Math.min(MAX_LAYER, Math.ceil(Math.sqrt(FULL_GROUPS / perRow)));
  }

  private void countKeys(int[] ints, int start, int count, int layer) {
    int[] cells = sorted.places;
    int columnCells = tiling.columnCells;
    int rows = tiling.tileSize[Y];
    // A cell in a tile is below 256, so these products give the exact quotients.
    int perColumn = Workers.ceilDiv(1 << 16, columnCells);
    int perLayer = Workers.ceilDiv(1 << 16, layer);
    for (int i = 0; i < count; i++) {
      int cell = cells[start + i];
      int z = cell >> 16;
      int y = (cell >> 8) & 255;
      int x = cell & 255;
      int column = (x * perColumn) >> 16;
      int left = column * columnCells;
      int key = (((z * perLayer) >> 16) * columns + column) * rows + y;
      ints[i] = key;
      ints[count + i] = SortedPoints.place(z, y, left, x - left);
      ints[3 * count + key + 1]++;
    }
  }

  private static void accumulate(int[] ints, int counts, int keys) {
    for (int key = 0; key < keys; key++) {
      ints[counts + key + 1] += ints[counts + key];
    }
  }

  private void rank(int[] ints, int start, int count) {
    int[] places = sorted.places;
    int[] order = sorted.order;
    for (int i = 0; i < count; i++) {
      int rank = start + ints[3 * count + ints[i]]++;
      ints[i] = rank;
      places[rank] = ints[count + i];
      order[rank] = ints[2 * count + i];
    }
  }

  private void formGroups(int start, int end, int layer) {
    int[] places = sorted.places;
    int span = Math.min(SortedPoints.MAX_SPAN, tiling.width);
    int perLayer = Workers.ceilDiv(1 << 16, layer);
    int first = start;
    while (first < end) {
      int leader = places[first];
      int room = SortedPoints.CHUNK - (first - start) % SortedPoints.CHUNK;
      int limit = Math.min(SortedPoints.GROUP, Math.min(room, end - first));
      int size = 1;
      while (size < limit
          && SortedPoints.column(places[first + size]) == SortedPoints.column(leader)
          && (SortedPoints.z(places[first + size]) * perLayer) >> 16
              == (SortedPoints.z(leader) * perLayer) >> 16
          && SortedPoints.y(places[first + size]) - SortedPoints.y(leader) <= span) {
        size++;
      }
      places[first] = SortedPoints.withGroupSize(leader, size);
      first += size;
    }
  }

  private static void reorder(double[] values, int start, int count, int[] ranks, double[] copy) {
    System.arraycopy(values, start, copy, 0, count);
    for (int i = 0; i < count; i++) {
      values[ranks[i]] = copy[i];
    }
  }

  private static void reorder(float[] values, int start, int count, int[] ranks, float[] copy) {
    System.arraycopy(values, start, copy, 0, count);
    for (int i = 0; i < count; i++) {
      values[ranks[i]] = copy[i];
    }
  }
}
