package org.offgrid.solve;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;

/** The path of (log residual, log solution norm) through the iterations, and its corner. */
final class LCurve {
  /**
   * Directions are taken over this distance, in natural logarithms. Conjugate gradients advance in
   * fits and starts, so the angles between neighbouring steps mean little.
   */
  private static final double ARM = 0.3;

  private static final double SHORTEST_ARM = 0.05;

  /** Iterates crowd at the corner, gathering noise. Those this near it count as being there. */
  private static final double SAME_PLACE = 0.03;

  private static final double LEAST_TURN = Math.toRadians(20);

  private record Point(double x, double y) {
    double distance(Point other) {
      return Math.hypot(x - other.x, y - other.y);
    }
  }

  private final List<Point> points = new ArrayList<>();

  /** Adds the next iteration, starting with the first. */
  void add(double residual, double solutionNorm) {
    if (residual > 0 && solutionNorm > 0) {
      points.add(new Point(Math.log(residual), Math.log(solutionNorm)));
    }
  }

  /** Returns the first iteration at the sharpest turn from leftwards to upwards. */
  OptionalInt corner() {
    int corner = -1;
    double sharpest = LEAST_TURN;
    for (int k = 1; k < points.size() - 1; k++) {
      Point here = points.get(k);
      Point before = armEnd(k, -1);
      Point after = armEnd(k, 1);
      double turn = slope(here, after) - slope(before, here);
      if (turn > sharpest
          && Math.min(here.distance(before), here.distance(after)) >= SHORTEST_ARM) {
        sharpest = turn;
        corner = k;
      }
    }
    if (corner < 0) {
      return OptionalInt.empty();
    }
    int first = 0;
    while (points.get(first).distance(points.get(corner)) > SAME_PLACE) {
      first++;
    }
    return OptionalInt.of(first + 1);
  }

  private Point armEnd(int from, int direction) {
    int k = from + direction;
    while (k > 0 && k < points.size() - 1 && points.get(k).distance(points.get(from)) < ARM) {
      k += direction;
    }
    return points.get(k);
  }

  /** Returns 0 for a step to the left and π/2 for a step upwards. */
  private static double slope(Point from, Point to) {
    return Math.atan2(to.y - from.y, from.x - to.x);
  }
}
