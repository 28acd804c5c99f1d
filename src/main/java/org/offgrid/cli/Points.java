package org.offgrid.cli;

/** The coordinates of points, an array for each axis, and the file that they came from. */
final class Points {
  private final InputFile file;
  private final double[][] axes;

  Points(InputFile file, double[][] axes) {
    this.file = file;
    this.axes = axes;
  }

  double[][] axes() {
    return axes;
  }

  int dimensions() {
    return axes.length;
  }

  int count() {
    return axes[0].length;
  }

  /** Checks that something else has as many dimensions as these points. */
  void requireDimensions(int dimensions, String what) {
    if (dimensions != dimensions()) {
      throw Failure.badInput(
          what
              + " is "
              + dimensions
              + "-dimensional, but the points in "
              + file
              + " are "
              + dimensions()
              + "-dimensional");
    }
  }

  @Override
  public String toString() {
    return file + " has " + count() + (count() == 1 ? " point" : " points");
  }
}
