package org.offgrid.internal.device.cpu;

/**
 * Points in the order in which the kernels visit them.
 *
 * <p>A <i>task</i> is a run of points of one tile. It is read in <i>chunks</i>, for which the
 * window is evaluated at once, and these in <i>groups</i>: points of one column, with stencils so
 * close that one pass over the rows serves them all.
 */
final class SortedPoints {
  static final int CHUNK = 64;
  static final int GROUP = 4;

  /** The most cells by which the stencils of a group differ along y or z. */
  static final int MAX_SPAN = 8;

  /** The caller's index of each point. */
  final int[] order;

  /**
   * Where in its tile each stencil starts. In one dimension this is x. Otherwise it holds, from the
   * lowest bits: x within the column (4 bits), the column's x, y, z (8 bits each) and, for the
   * first point of a group, the size of the group.
   */
  final int[] places;

  /** The window's argument t, as one array of the plan's precision for each axis. */
  final Object[] offsets;

  final int[] taskTile;
  final int[] taskStart;
  final int[] taskEnd;

  SortedPoints(int[] order, int[] places, Object[] offsets, int tasks) {
    this.order = order;
    this.places = places;
    this.offsets = offsets;
    taskTile = new int[tasks];
    taskStart = new int[tasks];
    taskEnd = new int[tasks];
  }

  static int place(int z, int y, int column, int shift) {
    return z << 20 | y << 12 | column << 4 | shift;
  }

  static int withGroupSize(int place, int size) {
    return place | size << 28;
  }

  /** Returns the bits of a place that hold x within the column, or x in one dimension. */
  static int shiftMask(int dimension) {
    return dimension == 1 ? -1 : 15;
  }

  static int column(int place) {
    return (place >> 4) & 255;
  }

  static int y(int place) {
    return (place >> 12) & 255;
  }

  static int z(int place) {
    return (place >> 20) & 255;
  }

  static int groupSize(int place) {
    return place >> 28;
  }
}
