package org.offgrid.internal.device.cuda;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.offgrid.testing.Data.error;

import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.offgrid.Engine;
import org.offgrid.nfft.Nfft;
import org.offgrid.testing.Data;
import org.offgrid.testing.DirectSums;
import org.offgrid.testing.Emulator;
import org.offgrid.testing.Engines;

/** What the tests of the CUDA device share: a small problem, and being skipped without a device. */
@Tag(Engines.CUDA_ONLY)
abstract class OnCuda {
  static final int[] MODES = {24, 20};

  final Random random = new Random(1);
  final double[][] points = Data.uniform(random, 2, 400);
  final double[] values = Data.complex(random, 400);
  final double[] adjoint = DirectSums.adjoint(MODES, points, values);

  @BeforeEach
  void needCuda() {
    assumeTrue(Engines.ON_CUDA, "runs in the emulator profile, or on a GPU with scripts/gpu-check");
  }

  static void needEmulator() {
    assumeTrue(Emulator.isRunning(), "needs the emulator");
  }

  Nfft plan(Engine engine) {
    return Nfft.modes(MODES).points(points).plan(engine);
  }

  void assertWorks(Nfft plan) {
    assertThat(error(plan.adjoint(values), adjoint)).as("%s", plan).isLessThan(1e-9);
  }

  void assertWorks(Engine engine) {
    try (Nfft plan = plan(engine)) {
      assertWorks(plan);
    }
  }
}
