package org.offgrid.internal.device.cuda;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.System.Logger.Level;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import jcuda.nvrtc.JNvrtc;
import jcuda.nvrtc.nvrtcProgram;
import jcuda.nvrtc.nvrtcResult;
import org.offgrid.task.DeviceException;

/**
 * Compiles the kernels to PTX with NVRTC, unless the disk cache has the result. It needs no GPU.
 */
final class KernelCompiler {
  /** The first with atomic addition of doubles. The driver compiles this PTX for any later GPU. */
  static final int MIN_CAPABILITY = 60;

  private static final Pattern INCLUDE = Pattern.compile("(?m)^#include \"(.+)\"$");

  private final PtxCache cache;
  private final String identity;

  KernelCompiler(PtxCache cache) {
    this.cache = cache;
    // NVRTC does not report its patch level, but its file changes with it.
    File library = new File(Library.NVRTC.load());
    identity =
        "NVRTC " + version() + ", " + library.length() + " bytes of " + library.lastModified();
  }

  static String version() {
    int[] major = new int[1];
    int[] minor = new int[1];
    check(JNvrtc.nvrtcVersion(major, minor), "nvrtcVersion");
    return major[0] + "." + minor[0];
  }

  String ptx(Variant variant) {
    String source =
        variant.files().stream()
            .map(file -> "#include \"" + file + "\"\n")
            .collect(Collectors.joining());
    Map<String, String> files = new TreeMap<>();
    addIncludes(source, files);
    List<String> options =
        new ArrayList<>(List.of("--gpu-architecture=compute_" + MIN_CAPABILITY, "--std=c++17"));
    variant.macros().forEach(macro -> options.add("-D" + macro));
    String key = String.join("\0", identity, options.toString(), source, files.toString());
    return cache.get(key, () -> compile(variant, source, files, options));
  }

  private static String compile(
      Variant variant, String source, Map<String, String> files, List<String> options) {
    Cuda.LOG.log(Level.DEBUG, () -> "compiling " + variant);
    nvrtcProgram program = new nvrtcProgram();
    check(
        JNvrtc.nvrtcCreateProgram(
            program,
            source,
            "offgrid.cu",
            files.size(),
            files.values().toArray(String[]::new),
            files.keySet().toArray(String[]::new)),
        "nvrtcCreateProgram");
    try {
      int status =
          JNvrtc.nvrtcCompileProgram(program, options.size(), options.toArray(String[]::new));
      String[] text = {""};
      check(JNvrtc.nvrtcGetProgramLog(program, text), "nvrtcGetProgramLog");
      if (status != nvrtcResult.NVRTC_SUCCESS) {
        throw new DeviceException(
            "NVRTC cannot compile "
                + variant
                + ": "
                + nvrtcResult.stringFor(status)
                + "\n"
                + text[0],
            null);
      }
      if (!text[0].isBlank()) {
        Cuda.LOG.log(Level.WARNING, "NVRTC warns of " + variant + ":\n" + text[0]);
      }
      check(JNvrtc.nvrtcGetPTX(program, text), "nvrtcGetPTX");
      return text[0];
    } finally {
      check(JNvrtc.nvrtcDestroyProgram(program), "nvrtcDestroyProgram");
    }
  }

  private static void addIncludes(String source, Map<String, String> files) {
    INCLUDE
        .matcher(source)
        .results()
        .map(match -> match.group(1))
        .forEach(
            name -> {
              if (!files.containsKey(name)) {
                String text = read(name);
                files.put(name, text);
                addIncludes(text, files);
              }
            });
  }

  /** Reads a kernel file as ASCII: comments have other characters, which JCuda would garble. */
  private static String read(String name) {
    try (InputStream file = KernelCompiler.class.getResourceAsStream("kernels/" + name)) {
      return new String(Objects.requireNonNull(file, name).readAllBytes(), StandardCharsets.UTF_8)
          .replaceAll("[^\\n\\x20-\\x7e]", " ");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static void check(int status, String call) {
    if (status != nvrtcResult.NVRTC_SUCCESS) {
      throw new DeviceException(call + " failed with " + nvrtcResult.stringFor(status), null);
    }
  }
}
