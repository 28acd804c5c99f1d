package org.offgrid.nfft;

import java.util.stream.IntStream;
import org.offgrid.internal.check.Arguments;

/**
 * The boxes around a type 3 transform's points and frequencies. With centres C and D, s·x = (s −
 * D)·(x − C) + D·(x − C) + s·C. Only the first term needs a grid, so the cost follows the widths.
 */
final class Type3Box {
  /** Double-double arithmetic resolves a phase to this fraction of its size. */
  private static final double PHASE_RESOLUTION = 1e-31;

  private static final double MAX_PHASE = 1e30;

  /** A coupling (s − D)·(x − C) below this changes no digit. */
  private static final double NEGLIGIBLE_PHASE = 1e-17;

  /** Frequencies this nearly centred on zero stay as they are, which saves a pass over the data. */
  private static final double NEARLY_CENTRED = 0.01;

  final double[] pointCentre;
  final double[] pointRadius;
  final double[] frequencyCentre;
  final double[] frequencyRadius;

  /** The error that the size of the phases causes. */
  final double phaseError;

  /** That of the points or that of the frequencies, whichever is the greater. */
  final Crowding crowding;

  Type3Box(double[][] points, double[][] frequencies) {
    int dimension = points.length;
    pointCentre = new double[dimension];
    pointRadius = new double[dimension];
    frequencyCentre = new double[dimension];
    frequencyRadius = new double[dimension];
    double phase = 0;
    for (int axis = 0; axis < dimension; axis++) {
      double[] x = Arguments.bounds(points[axis], axis, "the points");
      double[] s = Arguments.bounds(frequencies[axis], axis, "the frequencies");
      pointCentre[axis] = x[0] / 2 + x[1] / 2;
      pointRadius[axis] = Math.max(pointCentre[axis] - x[0], x[1] - pointCentre[axis]);
      double centre = s[0] / 2 + s[1] / 2;
      frequencyCentre[axis] = Math.abs(centre) < NEARLY_CENTRED * (s[1] - centre) ? 0 : centre;
      frequencyRadius[axis] = Math.max(frequencyCentre[axis] - s[0], s[1] - frequencyCentre[axis]);
      phase += Math.max(-x[0], x[1]) * Math.max(-s[0], s[1]);
    }
    if (phase > MAX_PHASE) {
      throw new IllegalArgumentException(
          "frequency times position reaches " + phase + " radians; beyond 1e30 no digit is left");
    }
    phaseError = phase * PHASE_RESOLUTION;
    Crowding ofPoints = crowding(points, pointCentre, frequencyRadius);
    Crowding ofFrequencies = crowding(frequencies, frequencyCentre, pointRadius);
    crowding = ofPoints.neighbours() > ofFrequencies.neighbours() ? ofPoints : ofFrequencies;
  }

  private static Crowding crowding(double[][] nodes, double[] centre, double[] band) {
    return Crowding.of(
        nodes[0].length,
        nodes.length,
        (axis, j) -> (nodes[axis][j] - centre[axis]) * band[axis] / (Math.PI * Crowding.SPOT));
  }

  /** Returns the largest (s − D)·(x − C) on an axis, or 0 if it is too small to matter. */
  double coupling(int axis) {
    double phase = pointRadius[axis] * frequencyRadius[axis];
    return phase > NEGLIGIBLE_PHASE ? phase : 0;
  }

  /** Returns the axes that need a grid; axis 0 if none does. */
  int[] activeAxes() {
    int[] active = IntStream.range(0, pointCentre.length).filter(a -> coupling(a) > 0).toArray();
    return active.length > 0 ? active : new int[1];
  }
}
