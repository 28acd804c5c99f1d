package org.offgrid.internal.math;

/** Angles measured in whole turns, in which reduction to one period is exact. */
public final class Turns {
  private static final int STEPS = 256;
  private static final double[] ROOTS = rootsOfUnity();

  /** Adding this to a number below 2⁵¹ in size rounds it to a whole number. */
  private static final double WHOLE = 0x1.8p52;

  private Turns() {}

  /** Returns {@link Math#rint} of a number below 2⁵¹ in size, by additions alone. */
  public static double nearest(double x) {
    return (x + WHOLE) - WHOLE;
  }

  /** Returns x·(high + low) less a whole number, to an absolute error of about 10⁻¹⁶. */
  public static double fraction(double x, double high, double low) {
    double product = x * high;
    double error = DoubleDouble.productError(x, high, product) + x * low;
    return (product - Math.rint(product)) + (error - Math.rint(error));
  }

  /** Returns the angle of a·b radians, less a whole number of turns. */
  public static double ofProduct(double a, double b) {
    DoubleDouble unit = DoubleDouble.TURNS_PER_RADIAN;
    double radians = a * b;
    return fraction(radians, unit.high(), unit.low())
        + fraction(DoubleDouble.productError(a, b, radians), unit.high(), unit.low());
  }

  /**
   * Writes the real and imaginary part of exp(2πi·turns), for |turns| below 10⁶, to {@code out[at]}
   * and {@code out[at + 1]}. The absolute error is about 2·10⁻¹⁶.
   */
  public static void exp(double turns, double[] out, int at) {
    double scaled = turns * STEPS;
    double step = nearest(scaled);
    double x = (scaled - step) * (2 * Math.PI / STEPS);
    double xx = x * x;
    double cosLessOne = xx * (-1.0 / 2 + xx * (1.0 / 24 - xx * (1.0 / 720)));
    double sin = x + x * xx * (-1.0 / 6 + xx * (1.0 / 120 - xx * (1.0 / 5040)));
    int root = 2 * ((int) step & (STEPS - 1));
    double re = ROOTS[root];
    double im = ROOTS[root + 1];
    out[at] = re + (re * cosLessOne - im * sin);
    out[at + 1] = im + (im * cosLessOne + re * sin);
  }

  /** Writes exp(2πi·k/n) as {@link #exp} does, with no error from rounding the quotient's bulk. */
  public static void root(long k, int n, double[] out, int at) {
    // Whole quarter turns are applied exactly, which leaves an eighth of a turn at most to round.
    long reduced = Math.floorMod(k, (long) n);
    long quarters = (4 * reduced + n / 2) / n;
    exp((4 * reduced - quarters * n) / (4.0 * n), out, at);
    for (long i = 0; i < quarters; i++) {
      double re = out[at];
      out[at] = -out[at + 1];
      out[at + 1] = re;
    }
  }

  private static double[] rootsOfUnity() {
    int quarter = STEPS / 4;
    double[] roots = new double[2 * STEPS];
    for (int k = 0; k < quarter; k++) {
      double angle = 2 * Math.PI / STEPS * Math.min(k, quarter - k);
      boolean firstOctant = 2 * k <= quarter;
      roots[2 * k] = firstOctant ? StrictMath.cos(angle) : StrictMath.sin(angle);
      roots[2 * k + 1] = firstOctant ? StrictMath.sin(angle) : StrictMath.cos(angle);
    }
    for (int k = quarter; k < STEPS; k++) {
      roots[2 * k] = -roots[2 * (k - quarter) + 1];
      roots[2 * k + 1] = roots[2 * (k - quarter)];
    }
    return roots;
  }
}
