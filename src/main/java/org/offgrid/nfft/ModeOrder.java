package org.offgrid.nfft;

/** The order in which an axis of N modes stores the frequencies −⌊N/2⌋ to ⌈N/2⌉ − 1. */
public enum ModeOrder {
  /** Ascending: for N = 4, the frequencies −2, −1, 0, 1. */
  CENTERED,
  /** From zero, wrapping round, as an FFT has them: for N = 4, the frequencies 0, 1, −2, −1. */
  FFT
}
