package org.offgrid.nfft;

import java.util.Comparator;
import java.util.List;

/** One way to compute a transform, with what the planner expects of it. */
interface Candidate {
  /** When the tolerance is out of reach, an error this close to the least counts as reaching it. */
  double NEARLY_LEAST = 1.25;

  double error();

  double seconds();

  /** Returns whether the device can address its arrays. */
  boolean fits();

  /** Returns the fastest of those that meet the tolerance, or else come nearest to it. */
  static <T extends Candidate> T best(List<T> candidates, double tolerance) {
    double least = Double.POSITIVE_INFINITY;
    for (T candidate : candidates) {
      least = Math.min(least, candidate.error());
    }
    double goal = least <= tolerance ? tolerance : NEARLY_LEAST * least;
    return candidates.stream()
        .filter(candidate -> candidate.error() <= goal)
        .min(Comparator.comparing((T candidate) -> !candidate.fits()).thenComparing(T::seconds))
        .orElseThrow();
  }
}
