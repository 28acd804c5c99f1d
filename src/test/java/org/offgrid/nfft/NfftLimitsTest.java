package org.offgrid.nfft;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.offgrid.testing.Data.error;
import static org.offgrid.testing.Engines.SHARED;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.offgrid.Engine;
import org.offgrid.Precision;
import org.offgrid.task.TooLargeException;
import org.offgrid.testing.Data;
import org.offgrid.testing.DirectSums;
import org.offgrid.testing.Engines;

class NfftLimitsTest {
  private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

  private final Random random = new Random(1);

  @ParameterizedTest
  @CsvSource({
    "65536x65536, 1, 1, 68719476736 bytes",
    "1024x1024x1024, 1, 1, 17179869184 bytes",
    "2147483647x2147483647x2147483647, 1, 1, e+29 bytes",
    "4, 100000, 30000, 48000000000 bytes",
    "1000000000, 1000, 1, the oversampled grid",
    "16000x16000, 1000, 1, Java heap"
  })
  void aJobThatIsTooLargeIsRefusedBeforeAllocating(
      String shape, int count, int batch, String cause) {
    int[] modes = Data.shape(shape);
    Nfft.Builder builder =
        Nfft.modes(modes).points(Data.uniform(random, modes.length, count)).batch(batch);
    assertThatThrownBy(() -> builder.plan(SHARED))
        .isInstanceOfSatisfying(
            TooLargeException.class, e -> assertThat(e.bytesNeeded()).isGreaterThan(e.limit()))
        .hasMessageContainingAll(cause, "the limit is");
    long before = THREADS.getCurrentThreadAllocatedBytes();
    assertThatThrownBy(() -> builder.plan(SHARED)).isInstanceOf(TooLargeException.class);
    assertThat(THREADS.getCurrentThreadAllocatedBytes() - before).isLessThan(1 << 20);
  }

  @Test
  void aType3JobTooWideToGridAndTooLongToSumIsRefused() {
    double[][] wide = Data.uniform(random, 3, 1_000_000, -1e3, 1e3);
    assertThatThrownBy(() -> Type3.points(wide).frequencies(wide).plan(SHARED))
        .isInstanceOf(TooLargeException.class)
        .hasMessageContaining("the oversampled grid");
  }

  @Test
  void floatKeepsItsDigitsOnAGridOfMoreThanTwoToThe24Cells() {
    int modes = 16_000_000;
    double[] x = Data.uniform(random, 1, 300)[0];
    float[] top = new float[2 * modes];
    top[2 * (modes - 1)] = 1;
    try (Nfft plan = Nfft.modes(modes).points(x).precision(Precision.FLOAT).plan(SHARED)) {
      assertThat(Integer.valueOf(plan.toString().replaceAll(".*grid (\\d+).*", "$1")))
          .isGreaterThan(1 << 24);
      assertThat(plan.expectedError()).isLessThanOrEqualTo(1e-5);
      float[] result = plan.forward(top);
      double[] expected =
          DirectSums.type3(
              new double[][] {{modes / 2.0 - 1}}, new double[] {1, 0}, new double[][] {x}, -1);
      assertThat(error(IntStream.range(0, 600).mapToDouble(i -> result[i]).toArray(), expected))
          .isLessThan(1e-4);
    }
  }

  /** Vector objects are garbage until the JIT compiler has removed them, so the test warms up. */
  @Tag(Engines.CONTRACT)
  @ParameterizedTest
  @ValueSource(strings = {"60000", "150x150", "30x30x30"})
  @Tag(Engines.CPU_ONLY)
  void executingIntoTheCallersArrayAllocatesNextToNothing(String shape) {
    int[] modes = Data.shape(shape);
    try (Engine engine = Engine.cpu(1);
        Nfft plan =
            Nfft.modes(modes)
                .points(Data.uniform(random, modes.length, 20_000))
                .tolerance(1e-5)
                .plan(engine)) {
      double[] values = Data.complex(random, 20_000);
      double[] coefficients = new double[2 * Data.size(modes)];
      double[] samples = new double[values.length];
      long bytes = Long.MAX_VALUE;
      for (int run = 0; run < 2000 && bytes > 4096; run++) {
        long before = THREADS.getCurrentThreadAllocatedBytes();
        plan.adjoint(values, coefficients);
        plan.forward(coefficients, samples);
        bytes = THREADS.getCurrentThreadAllocatedBytes() - before;
      }
      assertThat(bytes).isLessThanOrEqualTo(4096);
    }
  }
}
