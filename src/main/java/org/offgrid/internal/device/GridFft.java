package org.offgrid.internal.device;

/**
 * Scaling, zero padding and an FFT as one step, so that a device can skip the lines that padding
 * leaves empty. Mode k is scaled by the product over the axes a of {@code factors[a][|k_a|]}.
 *
 * <p>Several threads may use one plan at once.
 */
public interface GridFft extends Resource {
  /** Evaluates the scaled series at every cell of the grid. */
  void toGrid(Buffer modes, Buffer grid);

  /** The adjoint of {@link #toGrid}. It leaves arbitrary contents in the grid. */
  void toModes(Buffer grid, Buffer modes);
}
