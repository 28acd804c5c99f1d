package org.offgrid.internal.device.cuda;

import java.io.IOException;
import java.io.InputStream;
import java.lang.System.Logger.Level;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.UUID;
import jcuda.JCudaVersion;
import jcuda.LibUtils;

/**
 * Unpacks a JCuda native library to where JCuda will look for it. JCuda would write it in place,
 * and a second process that starts meanwhile would load half a file.
 */
final class JCudaNatives {
  private JCudaNatives() {}

  /** Throws if the jar with the natives is missing. Other troubles are left for JCuda to report. */
  static void unpack(String name) throws NoSuchFileException {
    String fileName =
        LibUtils.createLibraryFileName(
            LibUtils.createPlatformLibraryName(name + "-" + JCudaVersion.get()));
    if (LibUtils.class.getResource("/lib/" + fileName) == null) {
      throw new NoSuchFileException(fileName);
    }
    Path target = Path.of(System.getProperty("java.io.tmpdir"), fileName);
    if (Files.exists(target)) {
      return;
    }
    Path partial = target.resolveSibling(fileName + "." + UUID.randomUUID());
    try (InputStream packed = LibUtils.class.getResourceAsStream("/lib/" + fileName)) {
      try {
        Files.copy(packed, partial);
        Files.move(partial, target, StandardCopyOption.ATOMIC_MOVE);
      } finally {
        Files.deleteIfExists(partial);
      }
    } catch (IOException e) {
      Cuda.LOG.log(Level.DEBUG, "cannot unpack " + target, e);
    }
  }
}
