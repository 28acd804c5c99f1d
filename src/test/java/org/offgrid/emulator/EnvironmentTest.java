package org.offgrid.emulator;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static jcuda.driver.JCudaDriver.*;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import jcuda.driver.CUdeviceptr;
import jcuda.driver.CUfunction;
import jcuda.driver.CUresult;
import jcuda.jcufft.JCufft;
import jcuda.jcufft.cufftHandle;
import jcuda.jcufft.cufftResult;
import jcuda.jcufft.cufftType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.offgrid.testing.Emulator;

/** What only another process can show: the variables, standard error and the counts at exit. */
class EnvironmentTest extends OnEmulator {
  @Test
  void variablesTakeEffectAndAFaultNamesItsKernel(@TempDir Path folder) throws Exception {
    Path counts = folder.resolve("counts.json");
    String output =
        runChild(
            Map.of(
                "CUDA_VISIBLE_DEVICES", "1,7,0",
                "OFFGRID_EMULATOR_FAIL_ALLOCATION", "1",
                "OFFGRID_EMULATOR_CUFFT", "fail",
                "OFFGRID_EMULATOR_STATS", counts.toString()));
    assertThat(output)
        .contains(
            "1 visible: Offgrid emulator 1",
            "allocation: CUDA_ERROR_OUT_OF_MEMORY",
            "plan: CUFFT_INTERNAL_ERROR",
            "kernel global_write, block (0, 0, 0), thread (63, 0, 0): write of 8 bytes",
            "offset 504 of 504 bytes");
    assertThat(Files.readString(counts))
        .startsWith(
            "{\"launches\": 1, \"ffts\": 0, \"uploads\": 1, \"downloads\": 1,"
                + " \"live_allocations\": 1, \"upload_bytes\": 504, \"download_bytes\": 16,"
                + " \"compilations\": 1,")
        .endsWith("}\n");
  }

  @Test
  void allDevicesCanBeHidden() throws Exception {
    assertThat(runChild(Map.of("CUDA_VISIBLE_DEVICES", ""))).contains("CUDA_ERROR_NO_DEVICE");
  }

  @Test
  void aMalformedVariableIsNamed() throws Exception {
    assertThat(runChild(Map.of("OFFGRID_EMULATOR_SEED", "many")))
        .contains("CUDA_ERROR_INVALID_VALUE", "OFFGRID_EMULATOR_SEED must be a whole number");
  }

  private static String runChild(Map<String, String> variables)
      throws IOException, InterruptedException {
    String java = ProcessHandle.current().info().command().orElseThrow();
    ProcessBuilder builder =
        new ProcessBuilder(
            java, "-cp", System.getProperty("java.class.path"), Child.class.getName());
    builder.environment().putAll(variables);
    Process child = builder.redirectErrorStream(true).start();
    String output = new String(child.getInputStream().readAllBytes(), US_ASCII);
    assertThat(child.waitFor()).as(output).isZero();
    return output;
  }

  static final class Child {
    private Child() {}

    public static void main(String[] arguments) {
      loadLibraries();
      int status = cuInit(0);
      System.out.println(CUresult.stringFor(status));
      if (status != CUresult.CUDA_SUCCESS || !Emulator.isRunning()) {
        return;
      }
      Gpu gpu = new Gpu(0);
      int[] count = new int[1];
      byte[] name = new byte[64];
      cuDeviceGetCount(count);
      cuDeviceGetName(name, name.length, gpu.device);
      System.out.println(count[0] + " visible: " + new String(name, US_ASCII));
      System.out.println("allocation: " + CUresult.stringFor(cuMemAlloc(new CUdeviceptr(), 8)));

      cufftHandle plan = new cufftHandle();
      JCufft.cufftCreate(plan);
      status =
          JCufft.cufftMakePlanMany(
              plan, 1, new int[] {4}, null, 1, 0, null, 1, 0, cufftType.CUFFT_Z2Z, 1, new long[1]);
      System.out.println("plan: " + cufftResult.stringFor(status));

      CUdeviceptr data = gpu.upload(new double[63]);
      gpu.download(data, 2);
      CUfunction overrun = gpu.kernel(KernelFaultTest.SOURCE, "global_write");
      gpu.run(overrun, 1, 64, 0, data, 0);
      System.exit(0);
    }
  }
}
