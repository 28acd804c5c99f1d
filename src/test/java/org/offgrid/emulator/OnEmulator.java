package org.offgrid.emulator;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.offgrid.testing.Emulator;

/** Gives each test a fresh context on device 0, or skips it if the driver is not the emulator. */
@Tag("emulator")
abstract class OnEmulator {
  Gpu gpu;

  static void loadLibraries() {
    for (String name : List.of("libcuda.so.1", "libnvrtc.so.11.2", "libcufft.so.10")) {
      System.load(Path.of(System.getenv("OFFGRID_CUDA_LIBS"), name).toAbsolutePath().toString());
    }
  }

  @BeforeEach
  void open() {
    assumeTrue(System.getenv("OFFGRID_CUDA_LIBS") != null, "run under scripts/with-emulator");
    loadLibraries();
    assumeTrue(Emulator.isRunning(), "faulty kernels must not run on a real device");
    gpu = new Gpu(0);
  }

  @AfterEach
  void close() {
    if (gpu != null) {
      gpu.close();
    }
  }
}
