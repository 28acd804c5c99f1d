package org.offgrid.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.offgrid.io.NumericArray;
import org.offgrid.testing.Engines;

class DeviceOptionTest extends CommandTestBase {
  private static final String ADJOINT =
      "nfft adjoint --points x.npy --values c.npy --modes 20,16 --verbose --device ";

  private final double[] x = uniform(2 * 300, Math.PI);
  private final double[] c = uniform(2 * 300, 1);

  @BeforeEach
  void saveInputs() throws IOException {
    save("x.npy", NumericArray.real(x, 300, 2));
    save("c.npy", NumericArray.complex(c));
  }

  @Tag(Engines.CUDA_ONLY)
  @ParameterizedTest
  @ValueSource(strings = {"auto", "auto --threads 1", "cuda", "CUDA:0"})
  void aCommandRunsOnTheGpu(String device) {
    assumeTrue(Engines.ON_CUDA, "needs a CUDA device");
    Run run = succeed(ADJOINT + device);
    assertThat(run.err()).contains("device: CUDA device 0");
    assertThat(relativeError(run.numbers(), directSum(2, x, c, modes(20, 16), 1))).isLessThan(1e-9);
  }

  @Tag(Engines.CUDA_ONLY)
  @Test
  void aGpuThatDoesNotExistIsBadInput() {
    assumeTrue(Engines.ON_CUDA, "needs a CUDA device");
    Run run = run((ADJOINT + "cuda:99").split(" "));
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("no CUDA device 99");
  }

  @Test
  void withoutCudaAskingForItFailsWithTheDoctorsAdvice() {
    String report = succeed("doctor").out();
    assertThat(report).contains("Processor: CPU", "Driver: ", "NVRTC: ", "cuFFT (optional): ");
    assumeTrue(report.contains("GPUs: none: "), "this machine has a GPU");
    Run run = run((ADJOINT + "cuda").split(" "));
    assertThat(run.status()).isEqualTo(1);
    assertThat(run.out()).isEmpty();
    String advice =
        run.err().lines().reduce("", (earlier, last) -> last).replace("offgrid: error: ", "");
    assertThat(report).contains("GPUs: none: " + advice);
    assertThat(succeed(ADJOINT + "auto").wholeErr())
        .containsOnlyOnce("offgrid: using the CPU: " + advice);
    assertThat(succeed(ADJOINT + "cpu").wholeErr()).doesNotContain("using the CPU");
    assertThat(run((ADJOINT + "auto").replace("c.npy", "absent.npy").split(" ")).wholeErr())
        .doesNotContain("using the CPU");
  }
}
