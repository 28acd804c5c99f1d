package org.offgrid.nfft;

import static org.assertj.core.api.Assertions.assertThat;
import static org.offgrid.testing.Data.error;
import static org.offgrid.testing.Engines.SHARED;

import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.offgrid.LinearOperator;
import org.offgrid.testing.Data;
import org.offgrid.testing.DirectSums;

/**
 * Tables 1(b) to 3(b) of Dutt and Rokhlin, "Fast Fourier transforms for nonequispaced data", within
 * a factor of five. The paper has the sign +1 and N + 1 terms, with inputs in the unit square.
 */
class DuttRokhlinTablesTest {
  private static final double TIGHTEST = 1e-14;

  private final Random random = new Random(1);

  @ParameterizedTest
  @CsvSource({
    "64, 0.602e-14, 0.638e-14",
    "128, 0.356e-14, 0.715e-14",
    "256, 0.437e-14, 0.946e-14",
    "512, 0.519e-14, 0.160e-13",
    "1024, 0.518e-14, 0.314e-13",
    "2048, 0.755e-14, 0.631e-13",
    "4096, 0.118e-13, 0.125e-12"
  })
  void table1ArbitraryFrequencies(int n, double maximum, double relative) {
    double[][] omega = Data.uniform(random, 1, n + 1, -n / 2.0, n / 2.0);
    double[] alpha = unitSquare(n + 1);
    try (Nfft plan = Nfft.modes(n + 1).points(omega).period(n).tolerance(TIGHTEST).plan(SHARED)) {
      check(
          plan,
          alpha,
          plan.adjoint(alpha),
          DirectSums.adjoint(new int[] {n + 1}, omega, alpha, -1, n, false),
          maximum,
          relative);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "64, 0.249e-14, 0.814e-14",
    "128, 0.501e-14, 0.746e-14",
    "256, 0.418e-14, 0.623e-14",
    "512, 0.356e-14, 0.831e-14",
    "1024, 0.793e-14, 0.192e-13",
    "2048, 0.138e-13, 0.405e-13",
    "4096, 0.278e-13, 0.904e-13"
  })
  void table2ArbitraryNodes(int n, double maximum, double relative) {
    double[][] x = Data.uniform(random, 1, n + 1);
    double[] beta = unitSquare(n + 1);
    try (Nfft plan = Nfft.modes(n + 1).points(x).sign(1).tolerance(TIGHTEST).plan(SHARED)) {
      check(
          plan,
          beta,
          plan.forward(beta),
          DirectSums.forward(new int[] {n + 1}, x, beta, 1, DirectSums.TWO_PI, false),
          maximum,
          relative);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "64, 0.166e-13, 0.226e-13",
    "128, 0.252e-13, 0.216e-13",
    "256, 0.318e-13, 0.315e-13",
    "512, 0.131e-13, 0.289e-13",
    "1024, 0.203e-13, 0.425e-13",
    "2048, 0.324e-13, 0.801e-13",
    "4096, 0.244e-13, 0.124e-12"
  })
  void table3ArbitraryFrequenciesAndNodes(int n, double maximum, double relative) {
    double[][] omega = Data.uniform(random, 1, n + 1, -n / 2.0, n / 2.0);
    double[][] x = Data.uniform(random, 1, n + 1);
    double[] gamma = unitSquare(n + 1);
    try (Type3 plan = Type3.points(omega).frequencies(x).sign(1).tolerance(TIGHTEST).plan(SHARED)) {
      check(
          plan,
          gamma,
          plan.forward(gamma),
          DirectSums.type3(omega, gamma, x, 1),
          maximum,
          relative);
    }
  }

  private double[] unitSquare(int count) {
    return random.doubles(2L * count).toArray();
  }

  private static void check(
      LinearOperator plan,
      double[] input,
      double[] actual,
      double[] expected,
      double maximum,
      double relative) {
    double largest = 0;
    double inputSum = 0;
    for (int i = 0; i < input.length; i += 2) {
      largest =
          Math.max(largest, Math.hypot(actual[i] - expected[i], actual[i + 1] - expected[i + 1]));
      inputSum += Math.hypot(input[i], input[i + 1]);
    }
    assertThat(plan.toString()).contains("prolate window");
    assertThat(largest / inputSum).isLessThan(5 * maximum);
    assertThat(error(actual, expected)).isLessThan(5 * relative);
  }
}
