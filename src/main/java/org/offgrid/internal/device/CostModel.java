package org.offgrid.internal.device;

/**
 * What a device's operations cost, so that a plan can choose among them. Times are rough, and only
 * their ratios matter. They depend on neither threads nor batches, so results do not either.
 */
public interface CostModel {
  /** Returns the least length, no less than {@code atLeast}, that the FFT handles well. */
  long fftLength(long atLeast);

  double fftSeconds(Scalar scalar, int[] modes, int[] grid);

  double griddingSeconds(Scalar scalar, int[] grid, int width, int points);

  /** Returns the memory that planned gridding holds. */
  double griddingBytes(Scalar scalar, int dimension, int points);

  /** Returns how many additions in a row spreading makes when this many points share a cell. */
  double longestSum(double points);

  double modeSumSeconds(int[] modes, int points);

  double frequencySumSeconds(int dimension, int points, int frequencies);

  /** Returns how many transforms of a batch to run in one call, when each has this many cells. */
  int gridsPerCall(long cells);
}
