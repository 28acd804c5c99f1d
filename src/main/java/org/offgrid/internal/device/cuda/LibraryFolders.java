package org.offgrid.internal.device.cuda;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Where NVIDIA's libraries are looked for, and where Offgrid keeps files of its own. */
final class LibraryFolders {
  static final String OVERRIDE = "OFFGRID_CUDA_LIBS";
  static final boolean WINDOWS = System.getProperty("os.name").startsWith("Windows");

  private LibraryFolders() {}

  static boolean overridden() {
    return variable(OVERRIDE).isPresent();
  }

  static Optional<Path> find(String fileName) {
    return folders().stream()
        .map(folder -> folder.resolve(fileName).toAbsolutePath())
        .filter(Files::isRegularFile)
        .findFirst();
  }

  /** A quick look that spares machines without a GPU from unpacking JCuda. */
  static boolean driverIsInstalled() {
    List<String> signs =
        WINDOWS
            ? List.of(variable("SystemRoot").orElse("C:\\Windows") + "\\System32\\nvcuda.dll")
            : List.of("/proc/driver/nvidia", "/dev/nvidiactl", "/usr/lib/wsl/lib/libcuda.so.1");
    return signs.stream().anyMatch(sign -> Files.exists(Path.of(sign)));
  }

  static Path kernelCache() {
    return variable("OFFGRID_KERNEL_CACHE")
        .map(Path::of)
        .orElseGet(() -> userFolder("XDG_CACHE_HOME", ".cache").resolve("kernels"));
  }

  private static List<Path> folders() {
    List<Path> folders = new ArrayList<>();
    if (overridden()) {
      for (String folder : variable(OVERRIDE).orElseThrow().split(File.pathSeparator, -1)) {
        if (!folder.isEmpty()) {
          folders.add(Path.of(folder));
        }
      }
      return folders;
    }
    // Where scripts/gpu-setup installs.
    Path wheels = userFolder("XDG_DATA_HOME", ".local/share").resolve("cuda/nvidia");
    List<Path> roots =
        new ArrayList<>(List.of(wheels.resolve("cuda_nvrtc"), wheels.resolve("cufft")));
    for (String name : List.of("CUDA_HOME", "CUDA_PATH", "CUDA_PATH_V11_8", "CONDA_PREFIX")) {
      variable(name).map(Path::of).ifPresent(roots::add);
    }
    List.of("cuda-11.8", "cuda-11", "cuda").forEach(name -> roots.add(Path.of("/usr/local", name)));
    for (Path root : roots) {
      (WINDOWS ? List.of("bin") : List.of("lib64", "lib"))
          .forEach(name -> folders.add(root.resolve(name)));
    }
    return folders;
  }

  private static Path userFolder(String variable, String underHome) {
    String home = variable("HOME").orElse(System.getProperty("user.home"));
    return variable(variable).map(Path::of).orElse(Path.of(home, underHome)).resolve("offgrid");
  }

  private static Optional<String> variable(String name) {
    return Optional.ofNullable(System.getenv(name)).filter(value -> !value.isEmpty());
  }
}
