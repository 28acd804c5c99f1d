package org.offgrid.cli.plot;

/** Viridis (van der Walt and Smith), whose lightness rises evenly, from nine of its colours. */
final class ColourMap {
  private static final int[] STOPS = {
    0x440154, 0x472D7B, 0x3B528B, 0x2C728E, 0x21918C, 0x28AE80, 0x5EC962, 0xADDC30, 0xFDE725
  };

  private ColourMap() {}

  /** Returns the colour at a fraction from 0 to 1, as 0xRRGGBB. */
  static int rgb(double fraction) {
    double position = Math.min(Math.max(fraction, 0), 1) * (STOPS.length - 1);
    int below = Math.min((int) position, STOPS.length - 2);
    int rgb = 0;
    for (int shift = 0; shift <= 16; shift += 8) {
      int from = (STOPS[below] >> shift) & 0xFF;
      int to = (STOPS[below + 1] >> shift) & 0xFF;
      rgb |= (int) Math.round(from + (position - below) * (to - from)) << shift;
    }
    return rgb;
  }
}
