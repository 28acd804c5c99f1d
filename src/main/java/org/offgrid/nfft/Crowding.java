package org.offgrid.nfft;

import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * How closely points huddle, judged from a sample. A <i>spot</i> is about one window wide.
 *
 * @param neighbours how many points share a spot with a typical point
 * @param spots how many spots the points fill, in effect
 */
record Crowding(double neighbours, double spots) {
  /** The width of a spot, in half wavelengths of the highest frequency. */
  static final double SPOT = 4;

  private static final int SAMPLES = 1024;

  /** Keeps the edges of spots away from round coordinates, where clusters tend to be. */
  private static final double SHIFT = 0.382;

  /** Gives a point's position along an axis, in spots. */
  interface Position {
    double of(int axis, int point);
  }

  /** Counts how often two points drawn at random share a spot. The draw is always the same. */
  static Crowding of(int points, int dimension, Position position) {
    if (points == 0) {
      return new Crowding(0, 1);
    }
    SplittableRandom random = new SplittableRandom(0);
    long[] keys = new long[Math.min(SAMPLES, points)];
    for (int i = 0; i < keys.length; i++) {
      int point = keys.length == points ? i : random.nextInt(points);
      for (int axis = 0; axis < dimension; axis++) {
        keys[i] =
            keys[i] * 0x9E3779B97F4A7C15L + (long) Math.floor(position.of(axis, point) + SHIFT);
      }
    }
    Arrays.sort(keys);
    double pairs = 0;
    for (int i = 1, run = 0; i < keys.length; i++) {
      run = keys[i] == keys[i - 1] ? run + 1 : 0;
      pairs += 2 * run;
    }
    double neighbours = 1 + (points - 1.0) * pairs / Math.max(1, keys.length * (keys.length - 1.0));
    return new Crowding(neighbours, points / neighbours);
  }
}
