package org.offgrid.internal.device.cuda;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.logging.Level;
import java.util.stream.Collectors;
import jcuda.JCudaVersion;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.offgrid.Engine;
import org.offgrid.nfft.Nfft;
import org.offgrid.task.DeviceException;
import org.offgrid.testing.Data;
import org.offgrid.testing.DirectSums;
import org.offgrid.testing.LogCapture;
import org.offgrid.testing.OtherJvm;

/** Machines on which some part of CUDA is missing, each as a JVM of its own. */
class CudaDiscoveryTest extends OnCuda {
  private static final String DRIVER = "libcuda.so.1";
  private static final String NVRTC = "libnvrtc.so.11.2";
  private static final String CUFFT = "libcufft.so.10";
  private static final String CLASS_PATH = System.getProperty("java.class.path");

  @TempDir Path libraries;

  static final class Probe {
    private Probe() {}

    public static void main(String[] args) {
      int[] modes = {30, 30};
      double[][] x = Data.uniform(new Random(1), 2, 200);
      double[] values = Data.complex(new Random(2), 200);
      try (LogCapture log = new LogCapture(Level.INFO);
          Engine engine = Engine.auto();
          Nfft plan = Nfft.modes(modes).points(x).plan(engine)) {
        boolean right =
            Data.error(plan.adjoint(values), DirectSums.adjoint(modes, x, values)) < 1e-9;
        System.out.println("auto: " + engine + (right ? " is right" : " is wrong"));
        log.messages().forEach(message -> System.out.println("log: " + message));
      }
      try (Engine engine = Engine.cuda(0)) {
        System.out.println("cuda: " + engine);
      } catch (DeviceException e) {
        System.out.println("cuda: " + e.getMessage());
      }
      System.out.println(Engine.diagnose());
    }
  }

  @BeforeEach
  void needTheEmulatorsLibraries() {
    needEmulator();
  }

  @Test
  void withEverythingPresentAutoTakesTheGpuInSilence() throws Exception {
    assertThat(probe(CLASS_PATH, List.of(DRIVER, NVRTC, CUFFT), Map.of()))
        .containsPattern("auto: CUDA device 0.*cuFFT is right")
        .doesNotContain("log:")
        .contains("GPU 1: CUDA device 1", "agrees with the CPU", "The automatic choice is GPU 0");
  }

  @Test
  void withoutCufftTheGpuUsesTheStockhamKernel() throws Exception {
    assertThat(probe(CLASS_PATH, List.of(DRIVER, NVRTC), Map.of()))
        .containsPattern("auto: CUDA device 0.*Stockham FFT is right")
        .containsOnlyOnce("log:")
        .containsPattern("log: .*libcufft.so.10.*gpu-setup");
  }

  @Test
  void withoutADriverAutoSaysWhyAndCudaSaysWhatToInstall() throws Exception {
    assumeTrue(!LibraryFolders.driverIsInstalled(), "this machine has a real driver");
    assertFallsBack(probe(CLASS_PATH, List.of(), Map.of()), "install NVIDIA's driver");
  }

  @Test
  void withoutNvrtcTheSame() throws Exception {
    assertFallsBack(probe(CLASS_PATH, List.of(DRIVER, CUFFT), Map.of()), "scripts/gpu-setup");
  }

  @Test
  void withADamagedLibraryTheSame() throws Exception {
    Files.writeString(libraries.resolve(NVRTC), "not a library");
    assertFallsBack(probe(CLASS_PATH, List.of(DRIVER), Map.of()), "cannot be loaded");
  }

  @Test
  void withNoVisibleGpuTheSame() throws Exception {
    assertFallsBack(
        probe(CLASS_PATH, List.of(DRIVER, NVRTC), Map.of("CUDA_VISIBLE_DEVICES", "")),
        "CUDA_VISIBLE_DEVICES");
  }

  @Test
  void onAnArmHostTheSame() throws Exception {
    assertFallsBack(
        probe(CLASS_PATH, List.of(DRIVER, NVRTC), Map.of("JAVA_TOOL_OPTIONS", "-Dos.arch=aarch64")),
        "x86-64");
  }

  @ParameterizedTest
  @ValueSource(strings = {"jcuda-.*|jcufft-.*", ".*-natives-.*"})
  void withJcudasJarsExcludedTheSame(String excluded) throws Exception {
    String classPath =
        Arrays.stream(CLASS_PATH.split(File.pathSeparator, -1))
            .filter(entry -> !new File(entry).getName().matches(excluded))
            .collect(Collectors.joining(File.pathSeparator));
    assertFallsBack(probe(classPath, List.of(DRIVER, NVRTC), Map.of()), "org.jcuda:jcuda");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "add_atomically(&grids[cell], sum) | add_atomically(&grids[cell], scaled(1.01, sum))",
        "depth * row_weights[y] | 1.01 * depth * row_weights[y]",
        "add_scaled(*target, weights[z], value) | add_scaled(*target, weights[0], value)"
      })
  void autoRefusesAGpuOnWhichEitherSpreadingKernelIsWrong(
      String sound, String faulty, @TempDir Path classes) throws Exception {
    Path kernel =
        Files.createDirectories(classes.resolve("org/offgrid/internal/device/cuda/kernels"))
            .resolve("spread.cu");
    String source = Files.readString(Path.of("kernels/spread.cu"));
    assertThat(source).contains(sound);
    Files.writeString(kernel, source.replace(sound, faulty));
    assertThat(
            probe(
                classes + File.pathSeparator + CLASS_PATH, List.of(DRIVER, NVRTC, CUFFT), Map.of()))
        .containsPattern("auto: CPU.* is right")
        .containsPattern("log: using the CPU: .*differs from the CPU's");
  }

  @Test
  void aDamagedCopyOfJcudaInTheTemporaryFolderIsReplaced(@TempDir Path temporary) throws Exception {
    Files.writeString(
        temporary.resolve("libJCudaDriver-" + JCudaVersion.get() + "-linux-x86_64.so"), "");
    assertThat(
            probe(
                CLASS_PATH,
                List.of(DRIVER, NVRTC, CUFFT),
                Map.of("JAVA_TOOL_OPTIONS", "-Djava.io.tmpdir=" + temporary)))
        .containsPattern("auto: CUDA device 0.* is right");
  }

  private static void assertFallsBack(String output, String advice) {
    assertThat(output)
        .containsPattern("auto: CPU.* is right")
        .containsOnlyOnce("log:")
        .contains("The automatic choice is the CPU");
    assertThat(output.lines().filter(line -> line.matches("(log|cuda): .*")))
        .hasSize(2)
        .allMatch(line -> line.contains(advice));
  }

  private String probe(String classPath, List<String> present, Map<String, String> more)
      throws Exception {
    for (String name : present) {
      Files.createSymbolicLink(libraries.resolve(name), LibraryFolders.find(name).orElseThrow());
    }
    Map<String, String> environment = new HashMap<>(more);
    environment.put(LibraryFolders.OVERRIDE, libraries.toString());
    return OtherJvm.run(Probe.class, classPath, environment, "--add-modules=jdk.incubator.vector");
  }
}
