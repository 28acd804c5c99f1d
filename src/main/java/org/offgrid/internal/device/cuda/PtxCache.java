package org.offgrid.internal.device.cuda;

import java.io.IOException;
import java.lang.System.Logger.Level;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.function.Supplier;

/**
 * Keeps PTX on disk, in files named by the hash of what it was made from. A file's first line has
 * the format's version and the hash of the rest. Any other file is made again, and a folder that
 * cannot be written only costs time.
 */
final class PtxCache {
  private static final String HEADER = "// offgrid kernel cache, format 1, sha256 ";

  private final Path folder;

  PtxCache(Path folder) {
    this.folder = folder;
  }

  String get(String key, Supplier<String> compile) {
    Path file = folder.resolve(hash(key) + ".ptx");
    try {
      if (Files.exists(file)) {
        String[] parts = Files.readString(file).split("\n", 2);
        if (parts.length == 2 && parts[0].equals(HEADER + hash(parts[1]))) {
          return parts[1];
        }
      }
    } catch (IOException e) {
      Cuda.LOG.log(Level.DEBUG, "cannot read the kernel cache: " + e);
    }
    String ptx = compile.get();
    try {
      Files.createDirectories(folder);
      SharedFiles.replace(file, (HEADER + hash(ptx) + "\n" + ptx).getBytes(StandardCharsets.UTF_8));
    } catch (IOException e) {
      Cuda.LOG.log(Level.DEBUG, "cannot write the kernel cache: " + e);
    }
    return ptx;
  }

  private static String hash(String text) {
    try {
      return HexFormat.of()
          .formatHex(
              MessageDigest.getInstance("SHA-256").digest(text.getBytes(StandardCharsets.UTF_8)));
    } catch (NoSuchAlgorithmException e) {
      throw new AssertionError("every JVM has SHA-256", e);
    }
  }
}
