package org.offgrid.internal.device.cuda;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Arrays;
import jcuda.JCudaVersion;
import jcuda.LibUtils;
import org.offgrid.task.DeviceException;

/**
 * Unpacks a JCuda native library to where JCuda will look for it. JCuda would write it in place,
 * and a second process that starts meanwhile would load half a file.
 */
final class JCudaNatives {
  static final String ADVICE =
      "name a folder of your own that allows programs with -Djava.io.tmpdir";

  private JCudaNatives() {}

  /** Replaces a file that differs from the jar's. Throws if the jar with the natives is missing. */
  static void unpack(String name) throws NoSuchFileException {
    String fileName =
        LibUtils.createLibraryFileName(
            LibUtils.createPlatformLibraryName(name + "-" + JCudaVersion.get()));
    if (LibUtils.class.getResource("/lib/" + fileName) == null) {
      throw new NoSuchFileException(fileName);
    }
    Path target = Path.of(System.getProperty("java.io.tmpdir"), fileName);

    try (InputStream packed = LibUtils.class.getResourceAsStream("/lib/" + fileName)) {
      byte[] library = packed.readAllBytes();
      if (!Files.exists(target) || !Arrays.equals(library, Files.readAllBytes(target))) {
        SharedFiles.replace(target, library);
      }
    } catch (IOException e) {
      throw new DeviceException(
          "JCuda cannot be unpacked to " + target + " (" + e + "); " + ADVICE, e);
    }
  }
}
