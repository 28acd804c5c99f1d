package org.offgrid.internal.math;

import java.util.Arrays;

/** The Gauss–Legendre rule on [−1, 1], by Newton's method, to a few roundoffs. */
public final class GaussLegendre {
  private static final int NEWTON_STEPS = 5;

  private final double[] nodes;
  private final double[] weights;

  public GaussLegendre(int count) {
    nodes = new double[count];
    weights = new double[count];
    double[] xs = new double[(count + 1) / 2];
    Arrays.setAll(xs, i -> Math.cos(Math.PI * (i + 0.75) / (count + 0.5)));
    double[] slopes = new double[xs.length];
    for (int step = 0; step <= NEWTON_STEPS; step++) {
      improve(count, xs, slopes);
    }
    for (int i = 0; i < xs.length; i++) {
      double x = xs[i];
      nodes[i] = -x;
      nodes[count - 1 - i] = x;
      weights[i] = 2 / ((1 - x) * (1 + x) * slopes[i] * slopes[i]);
      weights[count - 1 - i] = weights[i];
    }
  }

  /** Takes a Newton step at all the roots side by side, so that no division waits for another. */
  private static void improve(int degree, double[] xs, double[] slopes) {
    double[] lower = new double[xs.length];
    Arrays.fill(lower, 1);
    double[] values = xs.clone();
    for (int n = 2; n <= degree; n++) {
      raise(n, xs, lower, values);
    }
    for (int i = 0; i < xs.length; i++) {
      double x = xs[i];
      slopes[i] = degree * (lower[i] - x * values[i]) / ((1 - x) * (1 + x));
      xs[i] -= values[i] / slopes[i];
    }
  }

  /** Advances Legendre's polynomials of the degrees n − 2 and n − 1 by one. */
  private static void raise(double n, double[] xs, double[] lower, double[] values) {
    for (int i = 0; i < xs.length; i++) {
      double value = values[i];
      values[i] = ((2 * n - 1) * xs[i] * value - (n - 1) * lower[i]) / n;
      lower[i] = value;
    }
  }

  public int count() {
    return nodes.length;
  }

  /** Returns a node; they ascend. */
  public double node(int index) {
    return nodes[index];
  }

  public double weight(int index) {
    return weights[index];
  }
}
