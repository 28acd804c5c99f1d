package org.offgrid.internal.device;

/**
 * An even function that is a polynomial on each of {@code width} cells.
 *
 * <p>For a point at position u, in cells, write u + 1 − width/2 as a whole number j plus (t + 1)/2,
 * with t in [−1, 1]. Cell j + i then has weight p_i(t). By symmetry p_(width−1−i)(t) = p_i(−t).
 */
public final class Window {
  public static final int MIN_WIDTH = 2;
  public static final int MAX_WIDTH = 16;

  private final double[][] pieces;

  /** Takes the coefficient of tⁿ in p_i at {@code pieces[i][n]}. The degree must be odd. */
  public Window(double[][] pieces) {
    this.pieces = pieces;
  }

  public int width() {
    return pieces.length;
  }

  public int degree() {
    return pieces[0].length - 1;
  }

  public double coefficient(int piece, int power) {
    return pieces[piece][power];
  }
}
