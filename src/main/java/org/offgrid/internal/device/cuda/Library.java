package org.offgrid.internal.device.cuda;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.offgrid.task.DeviceException;

/**
 * One of NVIDIA's libraries, with the JCuda class that binds it. Loading a library by its full path
 * before JCuda starts spares users from setting a library path. JCuda's classes are named as text,
 * so that this class works when their jars are missing.
 */
enum Library {
  DRIVER(
      "the NVIDIA driver", "libcuda.so.1", "nvcuda.dll", "jcuda.driver.JCudaDriver", "JCudaDriver"),
  NVRTC("NVRTC 11", "libnvrtc.so.11.2", "nvrtc64_112_0.dll", "jcuda.nvrtc.JNvrtc", "JNvrtc"),
  CUFFT("cuFFT 10", "libcufft.so.10", "cufft64_10.dll", "jcuda.jcufft.JCufft", "JCufft");

  private final String title;
  private final String fileName;
  private final String binding;
  private final String nativeName;

  // Set once, under this library's lock.
  @SuppressWarnings("ImmutableEnumChecker")
  private @Nullable String origin;

  @SuppressWarnings("ImmutableEnumChecker")
  private @Nullable DeviceException failure;

  Library(String title, String linuxName, String windowsName, String binding, String nativeName) {
    this.title = title;
    this.fileName = LibraryFolders.WINDOWS ? windowsName : linuxName;
    this.binding = binding;
    this.nativeName = nativeName;
  }

  /**
   * Loads the library unless that has been tried, and returns where it came from.
   *
   * @throws DeviceException with what to install, if it cannot be loaded
   */
  synchronized String load() {
    if (origin == null && failure == null) {
      try {
        origin = bind();
      } catch (DeviceException e) {
        failure = e;
      }
    }
    if (origin == null) {
      throw new DeviceException(
          String.valueOf(Objects.requireNonNull(failure).getMessage()), failure.getCause());
    }
    return origin;
  }

  private String bind() {
    String platform = System.getProperty("os.name") + " on " + System.getProperty("os.arch");
    if (!platform.matches("(Linux|Windows.*) on (amd64|x86_64)")) {
      throw new DeviceException(
          "CUDA needs Linux or Windows on x86-64, but this is " + platform, null);
    }
    Optional<Path> file = LibraryFolders.find(fileName);
    if (file.isEmpty()
        && (this == DRIVER ? !LibraryFolders.driverIsInstalled() : LibraryFolders.overridden())) {
      throw missing(null);
    }
    try {
      Class.forName(binding, false, Library.class.getClassLoader());
      JCudaNatives.unpack(nativeName);
    } catch (ClassNotFoundException | NoSuchFileException | LinkageError e) {
      throw new DeviceException(
          "JCuda's jars are not on the class path; add org.jcuda:jcuda, jcufft and their natives",
          e);
    }
    try {
      if (file.isPresent()) {
        loadCompanions(file.get());
        System.load(file.get().toString());
      }
    } catch (IOException | LinkageError e) {
      throw new DeviceException(file.orElseThrow() + " cannot be loaded: " + firstLine(e), e);
    }
    try {
      Class.forName(binding);
    } catch (ClassNotFoundException | LinkageError e) {
      // Linux names the library that it lacks; Windows only says that there is one.
      String report = String.valueOf(e.getMessage());
      throw report.contains(fileName) || report.contains("dependent libraries")
          ? missing(e)
          : new DeviceException(
              "JCuda's native library cannot be loaded; " + JCudaNatives.ADVICE, e);
    }
    return file.map(Path::toString).orElse(fileName + " on the system's library path");
  }

  /** NVRTC opens its built-ins by bare name, and would not find them in a private folder. */
  private void loadCompanions(Path file) throws IOException {
    if (this == NVRTC) {
      try (DirectoryStream<Path> companions =
          Files.newDirectoryStream(
              file.getParent(), "{libnvrtc-builtins.so.11.*,nvrtc-builtins64_11*.dll}")) {
        companions.forEach(companion -> System.load(companion.toString()));
      }
    }
  }

  private DeviceException missing(@Nullable Throwable cause) {
    String advice =
        this == DRIVER
            ? "to use a GPU, install NVIDIA's driver, version 520 or later"
            : LibraryFolders.overridden()
                ? "put it in the folder that "
                    + LibraryFolders.OVERRIDE
                    + " names, or unset that and run scripts/gpu-setup"
                : "run scripts/gpu-setup, or install the CUDA 11.8 toolkit";
    return new DeviceException(title + " (" + fileName + ") was not found; " + advice, cause);
  }

  private static String firstLine(Throwable error) {
    return String.valueOf(error.getMessage()).lines().findFirst().orElse("");
  }
}
