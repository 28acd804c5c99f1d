package org.offgrid.internal.device.cuda;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.offgrid.testing.Data.error;
import static org.offgrid.testing.Engines.SHARED;

import java.util.logging.Level;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.offgrid.Engine;
import org.offgrid.internal.device.Bridge;
import org.offgrid.internal.device.Buffer;
import org.offgrid.internal.device.Device;
import org.offgrid.internal.device.Resources;
import org.offgrid.internal.device.Scalar;
import org.offgrid.nfft.Nfft;
import org.offgrid.task.DeviceException;
import org.offgrid.testing.Data;
import org.offgrid.testing.DirectSums;
import org.offgrid.testing.Emulator;
import org.offgrid.testing.LogCapture;

class CudaTransformsTest extends OnCuda {
  @Test
  void everyModeCountEqualsTheCpu() {
    double[][] x = {points[0]};
    try (Engine cpu = Engine.cpu()) {
      for (int count :
          IntStream.concat(IntStream.rangeClosed(1, 130), IntStream.of(1 << 14)).toArray()) {
        Nfft.Builder builder = Nfft.modes(count).points(x).tolerance(1e-12);
        double[] coefficients = Data.complex(random, count);
        try (Nfft onGpu = builder.plan(SHARED);
            Nfft onCpu = builder.plan(cpu)) {
          assertThat(error(onGpu.forward(coefficients), onCpu.forward(coefficients)))
              .as("%s", onGpu)
              .isLessThan(2e-12);
          assertThat(error(onGpu.adjoint(values), onCpu.adjoint(values)))
              .as("%s", onGpu)
              .isLessThan(2e-12);
        }
      }
    }
  }

  @Test
  void theWidestStencilsWorkWhateverTheSharedMemory() {
    // The emulator's second device has 48 KB, where no tile of this width fits.
    int[] modes = {10, 12, 8};
    double[][] x = Data.clustered(random, 3, 400);
    for (int index = 0; index < Cuda.deviceCount(); index++) {
      try (Engine engine = Engine.cuda(index);
          Nfft plan = Nfft.modes(modes).points(x).tolerance(1e-14).plan(engine)) {
        assertThat(plan.toString()).containsPattern("width 1[3-6]");
        assertThat(error(plan.adjoint(values), DirectSums.adjoint(modes, x, values)))
            .as("%s", plan)
            .isLessThan(Math.max(1e-14, plan.expectedError()));
      }
    }
  }

  @Test
  void aBatchLargerThanOneCallIsTransformedInParts() {
    int batch = 4100;
    double[][] x = Data.uniform(random, 1, 70);
    double[] strengths = Data.complex(random, 70 * batch);
    Nfft.Builder builder = Nfft.modes(40).points(x).batch(batch).tolerance(1e-2);
    try (Nfft plan = builder.plan(SHARED);
        Engine cpu = Engine.cpu();
        Nfft exact = builder.tolerance(1e-9).plan(cpu)) {
      assertThat(plan.toString()).contains("prolate window");
      assertThat(error(plan.adjoint(strengths), exact.adjoint(strengths))).isLessThan(1e-2);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"fail", "fail-exec"})
  void aCufftThatFailsFromTheStartIsReplacedWithOneLine(String mode) {
    needEmulator();
    Emulator.failCufft(mode);
    try (LogCapture log = new LogCapture(Level.INFO);
        Engine engine = Engine.cuda(0)) {
      assertWorks(engine);
      assertThat(engine.toString()).contains("Stockham");
      assertThat(log.messages()).singleElement().asString().contains("own, slower FFT", "CUFFT_");
    } finally {
      Emulator.failCufft("");
    }
  }

  @Test
  void aLongDirectSumGoesInSeveralLaunches() {
    needEmulator();
    Device device = Bridge.device(SHARED);
    double[][] frequencies = Data.uniform(random, 2, 50, -1e3, 1e3);
    try (Resources held = new Resources()) {
      CudaDirectSum sum =
          (CudaDirectSum)
              held.add(
                  device.planFrequencySum(
                      Scalar.DOUBLE,
                      held.mirror(device, points),
                      held.mirror(device, frequencies),
                      1));
      sum.termsPerLaunch = 7 * 400;
      double[] results = new double[100];
      Buffer out = held.add(device.mirror(results));
      long launches = Emulator.count("launches");
      sum.forward(held.upload(device, Scalar.DOUBLE, values, "values"), out);
      out.download(results);
      assertThat(Emulator.count("launches") - launches).isEqualTo(8);
      assertThat(error(results, DirectSums.type3(points, values, frequencies, 1)))
          .isLessThan(1e-14);
    }
  }

  @Test
  void aCufftThatFailsLaterNeverGivesAWrongResult() {
    needEmulator();
    try (LogCapture log = new LogCapture(Level.INFO);
        Engine engine = Engine.cuda(0);
        Nfft plan = plan(engine)) {
      long ffts = Emulator.count("ffts");
      assertWorks(plan);
      assertThat(Emulator.count("ffts")).isEqualTo(ffts + 1);
      Emulator.failCufft("fail-exec");
      assertThatThrownBy(() -> plan.adjoint(values))
          .isInstanceOf(DeviceException.class)
          .hasMessageContaining("cufftExec");
      assertWorks(plan);
      Emulator.failCufft("fail");
      assertWorks(engine);
      assertThat(log.messages()).singleElement().asString().contains("own, slower FFT");
    } finally {
      Emulator.failCufft("");
    }
  }
}
