package org.offgrid.nfft;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.offgrid.testing.Data.error;
import static org.offgrid.testing.Engines.SHARED;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.offgrid.testing.Data;
import org.offgrid.testing.DirectSums;
import org.offgrid.testing.Engines;

@Tag(Engines.CONTRACT)
class NfftShapesTest {
  private final Random random = new Random(1);

  @ParameterizedTest
  @ValueSource(
      strings = {
        "1", "2", "3", "4", "5", "6", "7", "8", "9", "10", "11", "12", "1x64", "64x1x5", "5x4",
        "3x4x5", "1x1x1", "2x300", "150x2x2"
      })
  void tinyAndThinShapesMeetATightTolerance(String shape) {
    int[] modes = Data.shape(shape);
    for (int count : new int[] {0, 1, 2, 1000}) {
      double[][] x = Data.uniform(random, modes.length, count);
      double[] coefficients = Data.complex(random, Data.size(modes));
      double[] values = Data.complex(random, count);
      try (Nfft plan = Nfft.modes(modes).points(x).tolerance(1e-12).plan(SHARED)) {
        double[] overwritten = coefficients.clone();
        plan.adjoint(values, overwritten);
        assertThat(error(overwritten, DirectSums.adjoint(modes, x, values)))
            .as("%s", plan)
            .isLessThan(1e-12);
        assertThat(error(plan.forward(coefficients), DirectSums.forward(modes, x, coefficients)))
            .as("%s", plan)
            .isLessThan(1e-12);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3000})
  void oneOffCentrePointHasThePhaseWorkedOutByHandOnEveryAxis(int copies) {
    // At (π/2, π/3, π/4) one step along an axis turns the adjoint by 90°, 60° and 45°.
    double[][] x = new double[3][copies];
    Arrays.fill(x[0], Math.PI / 2);
    Arrays.fill(x[1], Math.PI / 3);
    Arrays.fill(x[2], Math.PI / 4);
    double[] values = new double[2 * copies];
    values[0] = 1;
    try (Nfft plan = Nfft.modes(4, 6, 8).points(x).tolerance(1e-6).plan(SHARED)) {
      double[] modes = plan.adjoint(values);
      int zero = (2 * 6 + 3) * 8 + 4;
      assertMode(modes, zero, 1, 0);
      assertMode(modes, zero + 48, 0, 1);
      assertMode(modes, zero + 8, 0.5, Math.sqrt(0.75));
      assertMode(modes, zero + 1, Math.sqrt(0.5), Math.sqrt(0.5));
      // k = (−2, −3, −4): three half turns.
      assertMode(modes, 0, -1, 0);
    }
  }

  @Test
  void fftOrderStartsAtZeroAndWraps() {
    try (Nfft plan =
        Nfft.modes(5)
            .points(new double[] {0.25})
            .period(1)
            .sign(1)
            .modeOrder(ModeOrder.FFT)
            .plan(SHARED)) {
      // exp(−2πi·k/4) for k = 0, 1, 2, −2, −1.
      assertThat(plan.adjoint(new double[] {1, 0}))
          .containsExactly(new double[] {1, 0, 0, -1, -1, 0, -1, 0, 0, 1}, within(1e-9));
    }
  }

  @Test
  void aRealSignalOfLength48ComesBackWithGainOne() {
    double[] signal = new double[96];
    for (int j = 0; j < 48; j++) {
      signal[2 * j] = random.nextGaussian();
    }
    double[] nodes = IntStream.range(0, 48).asDoubleStream().toArray();
    try (Nfft plan = Nfft.modes(48).points(nodes).period(48).tolerance(1e-12).plan(SHARED)) {
      assertThat(error(Data.times(1.0 / 48, plan.forward(plan.adjoint(signal))), signal))
          .isLessThan(2e-12);
    }
  }

  @Test
  @Tag(Engines.CPU_ONLY)
  void thePlanSumsDirectlyOnlyWhereThatIsCheaper() {
    assertThat(method(new int[] {2, 2, 2}, 100_000)).contains("direct sum");
    assertThat(method(new int[] {64, 64, 64}, 2)).contains("direct sum");
    assertThat(method(new int[] {64, 64}, 5000)).contains("prolate window");
  }

  private String method(int[] modes, int count) {
    try (Nfft plan =
        Nfft.modes(modes)
            .points(Data.uniform(random, modes.length, count))
            .tolerance(1e-12)
            .plan(SHARED)) {
      return plan.toString();
    }
  }

  private static void assertMode(double[] modes, int index, double re, double im) {
    assertThat(Arrays.copyOfRange(modes, 2 * index, 2 * index + 2))
        .containsExactly(new double[] {re, im}, within(1e-5));
  }
}
