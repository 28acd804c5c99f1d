package org.offgrid.internal.device.cpu;

import org.offgrid.internal.device.Buffer;

/** Gridding for one task and one member of a batch, through a tile buffer in scratch memory. */
interface TileKernel {
  /** Spreads the task's values into the tile buffer. */
  void spread(int task, Buffer values, int member, Scratch scratch);

  /** Adds the buffer that {@link #spread} left to the grid. */
  void addToGrid(int task, Buffer grid, int member, Scratch scratch);

  void interpolate(int task, Buffer grid, Buffer values, int member, Scratch scratch);
}
