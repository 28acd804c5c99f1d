package org.offgrid.internal.device;

/** The type of the numbers in a buffer. */
public enum Scalar {
  DOUBLE(Double.BYTES, 0x1p-53),
  FLOAT(Float.BYTES, 0x1p-24);

  private final int bytes;
  private final double roundoff;

  Scalar(int bytes, double roundoff) {
    this.bytes = bytes;
    this.roundoff = roundoff;
  }

  /** Returns the size of one number. */
  public int bytes() {
    return bytes;
  }

  /** Returns the largest relative error of one rounding. */
  public double roundoff() {
    return roundoff;
  }
}
