package org.offgrid.internal.math;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Random;
import org.junit.jupiter.api.Test;

class TurnsTest {
  private static final BigDecimal TWO_PI =
      new BigDecimal("6.283185307179586476925286766559005768394338798750211641949889");

  private final Random random = new Random(1);
  private final double[] out = new double[2];

  @Test
  void theConstantIsTheReciprocalOfTwoPiToThirtyTwoDigits() {
    assertThat(exact(DoubleDouble.TURNS_PER_RADIAN).multiply(TWO_PI))
        .isCloseTo(BigDecimal.ONE, within(new BigDecimal("1e-32")));
  }

  @Test
  void quotientsAndProductsKeepThirtyDigits() {
    for (int i = 0; i < 1000; i++) {
      double a = Math.exp(20 * random.nextGaussian());
      double b = Math.exp(20 * random.nextGaussian());
      BigDecimal quotient = exact(DoubleDouble.reciprocal(a).times(b).over(3));
      assertThat(
              quotient
                  .multiply(new BigDecimal(a).multiply(BigDecimal.valueOf(3)))
                  .divide(new BigDecimal(b), new MathContext(50)))
          .isCloseTo(BigDecimal.ONE, within(new BigDecimal("1e-30")));
    }
  }

  @Test
  void theExponentialOfALargeProductIsRightToRounding() {
    for (int i = 0; i < 1000; i++) {
      double a = 1e6 * random.nextGaussian();
      double b = 1e6 * random.nextGaussian();
      BigDecimal radians = new BigDecimal(a).multiply(new BigDecimal(b));
      double angle =
          radians
              .subtract(radians.divide(TWO_PI, 0, RoundingMode.HALF_EVEN).multiply(TWO_PI))
              .doubleValue();
      Turns.exp(Turns.ofProduct(a, b), out, 0);
      assertThat(out)
          .containsExactly(new double[] {Math.cos(angle), Math.sin(angle)}, within(1.5e-15));
    }
  }

  @Test
  void rootsOfUnityHaveTheirClosedForms() {
    Turns.root(-5, 12, out, 0);
    assertThat(out).containsExactly(new double[] {-Math.sqrt(0.75), -0.5}, within(2e-16));
    Turns.root(3_000_000_000L + 750, 1000, out, 0);
    assertThat(out).containsExactly(new double[] {0, -1}, within(0.0));
  }

  private static BigDecimal exact(DoubleDouble value) {
    return new BigDecimal(value.high()).add(new BigDecimal(value.low()));
  }
}
