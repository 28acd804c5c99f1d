package org.offgrid.internal.math;

/**
 * The prolate spheroidal wave function of order zero, ψ, on [−1, 1], scaled so that ψ(0) = 1.
 *
 * <p>It is its own Fourier transform: ∫ψ(t)·exp(icxt) dt = ψ(x)·∫ψ(t) dt, where c is the bandwidth.
 * Its Legendre coefficients are the lowest eigenvector of a tridiagonal matrix (Xiao, Rokhlin and
 * Yarvin, "Prolate spheroidal wavefunctions, quadrature and interpolation"). The absolute error is
 * a few times 10⁻¹⁶ for c up to 50.
 */
public final class Prolate {
  private static final int INVERSE_ITERATIONS = 40;

  /** The coefficient of P_2i at index i. */
  private final double[] legendre;

  /** Finds the function for a bandwidth c of at least 1. */
  public Prolate(double bandwidth) {
    legendre = lowestEigenvector(bandwidth);
    for (int i = 0; i < legendre.length; i++) {
      legendre[i] *= Math.sqrt(2 * i + 0.5);
    }
    double centre = value(0);
    for (int i = 0; i < legendre.length; i++) {
      legendre[i] /= centre;
    }
  }

  /** Returns ψ(x). */
  public double value(double x) {
    double even = 1;
    double odd = x;
    double sum = legendre[0];
    for (int k = 2; k < 2 * legendre.length; k += 2) {
      even = ((2 * k - 1) * x * odd - (k - 1) * even) / k;
      odd = ((2 * k + 1) * x * even - k * odd) / (k + 1);
      sum += legendre[k / 2] * even;
    }
    return sum;
  }

  /** Returns the integral of ψ over [−1, 1]. */
  public double integral() {
    return 2 * legendre[0];
  }

  private static double[] lowestEigenvector(double c) {
    int size = (int) (c / 2) + 20;
    // The lowest eigenvalue lies between this shift and c, and the next one is near 5c.
    double shift = Math.max(0, c - 1.5);
    double[] pivot = new double[size];
    double[] upper = new double[size];
    for (int i = 0; i < size; i++) {
      double k = 2 * i;
      pivot[i] = k * (k + 1) + c * c * (2 * k * (k + 1) - 1) / ((2 * k + 3) * (2 * k - 1)) - shift;
      upper[i] = c * c * (k + 2) * (k + 1) / ((2 * k + 3) * Math.sqrt((2 * k + 1) * (2 * k + 5)));
      if (i > 0) {
        pivot[i] -= upper[i - 1] * upper[i - 1] / pivot[i - 1];
      }
    }
    double[] vector = new double[size];
    vector[0] = 1;
    for (int iteration = 0; iteration < INVERSE_ITERATIONS; iteration++) {
      for (int i = 1; i < size; i++) {
        vector[i] -= upper[i - 1] / pivot[i - 1] * vector[i - 1];
      }
      vector[size - 1] /= pivot[size - 1];
      for (int i = size - 2; i >= 0; i--) {
        vector[i] = (vector[i] - upper[i] * vector[i + 1]) / pivot[i];
      }
    }
    return vector;
  }
}
