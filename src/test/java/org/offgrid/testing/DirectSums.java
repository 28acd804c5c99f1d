package org.offgrid.testing;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;

/**
 * The transforms by their definitions. They share no code with the library: phases come from
 * decimal arithmetic or an exact product, and then from {@link Math#sin} and {@link Math#cos}.
 */
public final class DirectSums {
  public static final double TWO_PI = 2 * Math.PI;

  private static final MathContext DIGITS = new MathContext(40);

  private DirectSums() {}

  /** The frequency at an index of an axis of {@code count} modes. */
  public static int frequency(int index, int count, boolean fftOrder) {
    if (fftOrder) {
      return index <= (count - 1) / 2 ? index : index - count;
    }
    return index - count / 2;
  }

  /** The forward NFFT with period 2π, sign −1 and centered modes. */
  public static double[] forward(int[] modes, double[][] points, double[] coefficients) {
    return forward(modes, points, coefficients, -1, TWO_PI, false);
  }

  public static double[] forward(
      int[] modes,
      double[][] points,
      double[] coefficients,
      int sign,
      double period,
      boolean fftOrder) {
    double[] samples = new double[2 * points[0].length];
    for (int j = 0; j < points[0].length; j++) {
      double[] row = row(modes, points, j, sign, period, fftOrder);
      Sum re = new Sum();
      Sum im = new Sum();
      for (int k = 0; k < row.length; k += 2) {
        re.add(coefficients[k] * row[k] - coefficients[k + 1] * row[k + 1]);
        im.add(coefficients[k] * row[k + 1] + coefficients[k + 1] * row[k]);
      }
      samples[2 * j] = re.total;
      samples[2 * j + 1] = im.total;
    }
    return samples;
  }

  /** The adjoint NFFT with period 2π, sign −1 and centered modes. */
  public static double[] adjoint(int[] modes, double[][] points, double[] samples) {
    return adjoint(modes, points, samples, -1, TWO_PI, false);
  }

  public static double[] adjoint(
      int[] modes, double[][] points, double[] samples, int sign, double period, boolean fftOrder) {
    double[] coefficients = new double[2 * Data.size(modes)];
    for (int j = 0; j < points[0].length; j++) {
      double[] row = row(modes, points, j, sign, period, fftOrder);
      for (int k = 0; k < row.length; k += 2) {
        coefficients[k] += samples[2 * j] * row[k] + samples[2 * j + 1] * row[k + 1];
        coefficients[k + 1] += samples[2 * j + 1] * row[k] - samples[2 * j] * row[k + 1];
      }
    }
    return coefficients;
  }

  /** Row j of the NFFT's matrix. */
  public static double[] row(
      int[] modes, double[][] points, int j, int sign, double period, boolean fftOrder) {
    double[] row = {1, 0};
    for (int axis = 0; axis < modes.length; axis++) {
      double[] angle = angle(points[axis][j], period);
      double[] next = new double[row.length * modes[axis]];
      for (int index = 0; index < modes[axis]; index++) {
        double k = sign * frequency(index, modes[axis], fftOrder);
        double[] phase = exp(k, angle[0], k * angle[1]);
        for (int i = 0; i < row.length; i += 2) {
          next[i * modes[axis] + 2 * index] = row[i] * phase[0] - row[i + 1] * phase[1];
          next[i * modes[axis] + 2 * index + 1] = row[i] * phase[1] + row[i + 1] * phase[0];
        }
      }
      row = next;
    }
    return row;
  }

  /** Σ_j strengths_j·exp(sign·i·targets_k·sources_j). */
  public static double[] type3(
      double[][] sources, double[] strengths, double[][] targets, int sign) {
    double[] results = new double[2 * targets[0].length];
    for (int k = 0; k < targets[0].length; k++) {
      Sum sumRe = new Sum();
      Sum sumIm = new Sum();
      for (int j = 0; j < sources[0].length; j++) {
        double re = strengths[2 * j];
        double im = strengths[2 * j + 1];
        for (int axis = 0; axis < sources.length; axis++) {
          double[] phase = exp(sign * targets[axis][k], sources[axis][j], 0);
          double turned = re * phase[0] - im * phase[1];
          im = re * phase[1] + im * phase[0];
          re = turned;
        }
        sumRe.add(re);
        sumIm.add(im);
      }
      results[2 * k] = sumRe.total;
      results[2 * k + 1] = sumIm.total;
    }
    return results;
  }

  /** exp(i·(a·b + extra)), with the product's rounding error put back. */
  private static double[] exp(double a, double b, double extra) {
    double large = a * b;
    double small = Math.fma(a, b, -large) + extra;
    boolean tiny = Math.abs(small) < 1e-9;
    double cosSmall = tiny ? 1 : Math.cos(small);
    double sinSmall = tiny ? small : Math.sin(small);
    double cos = Math.cos(large);
    double sin = Math.sin(large);
    return new double[] {cos * cosSmall - sin * sinSmall, sin * cosSmall + cos * sinSmall};
  }

  /** 2π·x/period, less whole turns or not, as a sum of two doubles. */
  private static double[] angle(double x, double period) {
    if (period == TWO_PI) {
      return new double[] {x, 0};
    }
    BigDecimal turns = new BigDecimal(x % period).divide(new BigDecimal(period), DIGITS);
    BigDecimal radians =
        turns
            .subtract(turns.setScale(0, RoundingMode.HALF_EVEN))
            .multiply(new BigDecimal("6.283185307179586476925286766559005768394"), DIGITS);
    double high = radians.doubleValue();
    return new double[] {high, radians.subtract(new BigDecimal(high)).doubleValue()};
  }

  /** Kahan's compensated sum. */
  private static final class Sum {
    double total;
    double lost;

    void add(double term) {
      double corrected = term - lost;
      double next = total + corrected;
      lost = (next - total) - corrected;
      total = next;
    }
  }
}
