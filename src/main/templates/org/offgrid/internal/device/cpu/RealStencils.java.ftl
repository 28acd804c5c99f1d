package org.offgrid.internal.device.cpu;

/** The parts of gridding that gain from vectors. {@code s} is laid out as {@link TileMemory}. */
interface ${Real}Stencils {
  /** Writes, from {@code s[at]}, the window's weights for {@code count} points or a few more. */
  void evaluateWindow(${real}[] offsets, int first, int count, ${real}[] s, int at);

  /** Adds the rows of a chunk of points to the tile, times their y and z weights. */
  void spread(int[] places, int first, int count, ${real}[] s);

  /** The adjoint of {@link #spread}. In three dimensions it adds to the rows. */
  void interpolate(int[] places, int first, int count, ${real}[] s);

  void add(${real}[] from, int fromAt, ${real}[] to, int toAt, int count);
}
