package org.offgrid.internal.device.cpu;

import org.offgrid.internal.device.AxisMap;

/**
 * Finds where the stencils of a block of points start on one axis, and adds that to each point's
 * <i>code</i>: its tile times 2²⁴, plus its cell in the tile with a byte for each axis. The cell of
 * a single axis may take more than a byte.
 */
abstract class PointLocator {

  static final int CELL_BITS = 24;

  final AxisMap map;
  final int cells;
  final int tileSize;

  /** The nearest whole number to a position less this is the cell before the stencil's middle. */
  final double half;

  /** From that cell to the stencil's first. */
  final int back;

  final double tileWeight;
  final double cellWeight;

  /** The axis is one of {@link Tiling}'s. */
  PointLocator(Tiling tiling, int axis, AxisMap map) {
    this.map = map;
    cells = tiling.grid[axis];
    tileSize = tiling.tileSize[axis];
    half = tiling.width % 2 * 0.5 + 0.5;
    back = (tiling.width / 2 - 1) % cells;
    int tile =
        tiling.tileAt(axis == Tiling.Z ? 1 : 0, axis == Tiling.Y ? 1 : 0, axis == Tiling.X ? 1 : 0);
    tileWeight = (double) ((long) tile << CELL_BITS);
    cellWeight = 1 << (Byte.SIZE * (Tiling.X - axis));
  }

  /** Also replaces the coordinates by the window's argument t. {@code work} is for its own use. */
  abstract void locate(double[] values, double[] codes, double[] work, int count);

  /** Gives the codes of {@link #locate}, and leaves anything in the values. */
  void findCells(double[] values, double[] codes, double[] work, int count) {
    locate(values, codes, work, count);
  }
}
