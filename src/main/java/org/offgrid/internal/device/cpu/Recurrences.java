package org.offgrid.internal.device.cpu;

/**
 * Runs the recurrence of {@code WignerTables} for a block of rings, from one even step to another.
 * The block's state lies in a scratch array, a field after the other, and is carried on.
 *
 * <p>From {@code sums} on lie four more fields, each of {@link #rings} numbers: the real and the
 * imaginary parts of the sums over the even steps, and those over the odd ones. Analysis reads them
 * as weights.
 */
interface Recurrences {
  /** The most rings in a block, on any processor. */
  int FIELD = 128;

  int COSINES = 0;

  // The recurrence's values at an even step and at the next.
  int LOWER = FIELD;
  int UPPER = 2 * FIELD;

  /** Where analysis adds up a complex number for each step. Each part has a sum for every lane. */
  int LANE_SUMS = 3 * FIELD;

  int lanes();

  int rings();

  /** Writes the first so many sums of the analysis, added over the lanes, to {@code s[to]} on. */
  void sumLanes(double[] s, int count, int to);

  /** The complex term of step k is at {@code terms + 2k}. */
  void synthesize(
      double[] s,
      int terms,
      int sums,
      double[] slopes,
      double[] shifts,
      int table,
      int from,
      int to);

  void analyze(double[] s, int sums, double[] slopes, double[] shifts, int table, int from, int to);
}
