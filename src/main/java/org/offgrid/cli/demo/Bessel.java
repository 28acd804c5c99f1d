package org.offgrid.cli.demo;

/** The Bessel function J₁, which is the Fourier transform of a disc. */
final class Bessel {
  private static final double ASYMPTOTIC_FROM = 25;
  private static final int NODES = 20;
  private static final int TERMS = 20;

  private Bessel() {}

  /** Returns J₁(x) for x ≥ 0, to about 10⁻¹⁵. */
  static double j1(double x) {
    if (x < ASYMPTOTIC_FROM) {
      // Bessel's integral, (2/π) ∫ sin θ sin(x sin θ) dθ over a quarter turn, by the midpoint rule.
      double sum = 0;
      for (int node = 0; node < NODES; node++) {
        double sine = Math.sin((node + 0.5) * Math.PI / (2 * NODES));
        sum += sine * Math.sin(x * sine);
      }
      return sum / NODES;
    }
    // Hankel's expansion: √(2/πx) (P cos χ − Q sin χ), with χ = x − 3π/4.
    double p = 1;
    double q = 0;
    double term = 1;
    for (int k = 1; k <= TERMS; k++) {
      term *= (4 - (2.0 * k - 1) * (2.0 * k - 1)) / (8 * k * x);
      if (k % 2 == 1) {
        q += term;
        term = -term;
      } else {
        p += term;
      }
    }
    return ((p + q) * Math.sin(x) + (q - p) * Math.cos(x)) / Math.sqrt(Math.PI * x);
  }
}
