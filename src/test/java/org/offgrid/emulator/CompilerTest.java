package org.offgrid.emulator;

import static jcuda.driver.JCudaDriver.*;
import static org.assertj.core.api.Assertions.assertThat;
import static org.offgrid.emulator.Gpu.expect;
import static org.offgrid.emulator.Gpu.ok;

import java.util.List;
import java.util.Map;
import jcuda.driver.CUdeviceptr;
import jcuda.driver.CUfunction;
import jcuda.driver.CUmodule;
import jcuda.nvrtc.nvrtcResult;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CompilerTest extends OnEmulator {
  private static final String SOURCE =
      """
      #include "value.cuh"
      extern "C" __global__ void get(double* out) { *out = FACTOR * value; }
      """;

  @Test
  void headersAndMacrosEachChangeTheResult() {
    assertThat(valueOf(compile(2, "-DFACTOR=3").ptx())).isEqualTo(6);
    assertThat(valueOf(compile(2, "-DFACTOR=5").ptx())).isEqualTo(10);
    assertThat(valueOf(compile(7, "-DFACTOR=5").ptx())).isEqualTo(35);
  }

  @Test
  void anErrorIsLoggedWithItsFileAndLine() {
    Compilation result = compile(2);
    assertThat(result.status()).isEqualTo(nvrtcResult.NVRTC_ERROR_COMPILATION);
    assertThat(result.log()).contains("test.cu:2", "FACTOR");
  }

  @Test
  void theHostsHeadersAreOutOfReach() {
    Compilation result = Compilation.of("#include <math.h>", Map.of());
    assertThat(result.status()).isEqualTo(nvrtcResult.NVRTC_ERROR_COMPILATION);
    assertThat(result.log()).contains("math.h");
  }

  @ParameterizedTest
  @ValueSource(strings = {"-O3", "--std=c++20", "--gpu-architecture=compute_100"})
  void anUnknownOptionIsRefused(String option) {
    Compilation result = compile(2, "-DFACTOR=3", option);
    assertThat(result.status()).isEqualTo(nvrtcResult.NVRTC_ERROR_INVALID_OPTION);
    assertThat(result.log()).contains(option);
  }

  @Test
  void ptxIsAsciiAndAnyDamageToItIsRefused() {
    String ptx = compile(2, "-DFACTOR=3").ptx();
    assertThat(ptx).matches("[\\n -~]+");
    String altered = ptx.replaceFirst("7f454c46", "7f454c47");
    for (String bad : List.of("", "garbage", ptx.substring(0, ptx.length() / 2), altered)) {
      expect("INVALID_PTX", cuModuleLoadData(new CUmodule(), bad));
    }
  }

  @Test
  void ptxForANewerArchitectureIsRefused() {
    String ptx = compile(2, "-DFACTOR=3", "--gpu-architecture=compute_86").ptx();
    assertThat(valueOf(ptx)).isEqualTo(6);
    gpu.close();
    gpu = new Gpu(1);
    expect("INVALID_PTX", cuModuleLoadData(new CUmodule(), ptx));
  }

  @Test
  void moreThan48KilobytesOfStaticSharedMemoryAreRefused() {
    CUmodule module =
        gpu.load("extern \"C\" __global__ void big() { __shared__ int a[12289]; a[0] = 1; }");
    expect("INVALID_PTX", cuModuleGetFunction(new CUfunction(), module, "big"));
  }

  private static Compilation compile(int value, String... options) {
    return Compilation.of(SOURCE, Map.of("value.cuh", "const int value = " + value + ";"), options);
  }

  /** Unloads the module while its kernel is pending, which must do no harm. */
  private double valueOf(String ptx) {
    CUmodule module = new CUmodule();
    CUfunction get = new CUfunction();
    CUdeviceptr out = gpu.allocate(1);
    ok(cuModuleLoadDataEx(module, ptx, 0, null, null));
    ok(cuModuleGetFunction(get, module, "get"));
    ok(gpu.launch(get, 1, 1, 0, out));
    ok(cuModuleUnload(module));
    expect("INVALID_HANDLE", gpu.launch(get, 1, 1, 0, out));
    return gpu.download(out, 1)[0];
  }
}
