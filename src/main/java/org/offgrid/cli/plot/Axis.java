package org.offgrid.cli.plot;

/**
 * The span of one coordinate, or of the values.
 *
 * @param first the least sample; on a grid, the centre of the first cell
 * @param last the greatest sample
 * @param whole whether only whole numbers make sense, as for modes
 */
public record Axis(String label, double first, double last, boolean whole) {
  /** Returns the axis of an array of modes in centred order. */
  public static Axis ofModes(String label, int count) {
    int lowest = -(count / 2);
    return new Axis(label, lowest, lowest + count - 1, true);
  }

  /** Returns the shortest axis that holds the samples. */
  static Axis spanning(String label, double[]... samples) {
    double least = Double.POSITIVE_INFINITY;
    double greatest = Double.NEGATIVE_INFINITY;
    for (double[] part : samples) {
      for (double sample : part) {
        least = Math.min(least, sample);
        greatest = Math.max(greatest, sample);
      }
    }
    return least > greatest
        ? new Axis(label, 0, 1, false)
        : new Axis(label, least, greatest, false);
  }

  double length() {
    return last - first;
  }

  /** The coordinate of one of {@code count} evenly spaced samples. */
  double at(int index, int count) {
    return count == 1 ? first : first + length() * index / (count - 1);
  }

  /** Where a coordinate lies, from 0 at the start to 1 at the end. */
  double fraction(double coordinate) {
    return (coordinate - first) / length();
  }

  /**
   * Adds a share of the length at each end, and gives a length to an axis that has next to none.
   */
  Axis padded(double share) {
    double size = Math.max(Math.abs(first), Math.abs(last));
    boolean flat = length() <= Math.max(1e-11 * size, 1e-300);
    double margin = !flat ? share * length() : whole || size < 1e-290 ? 0.5 : 0.05 * size;
    return new Axis(label, first - margin, last + margin, whole);
  }

  /** Extends the axis from the centres of its cells to their outer edges. */
  Axis toEdges(int cells) {
    return padded(0.5 / Math.max(cells - 1, 1));
  }
}
