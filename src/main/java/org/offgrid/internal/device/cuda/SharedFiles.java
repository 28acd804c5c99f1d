package org.offgrid.internal.device.cuda;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.UUID;

/** Writes files that other processes may be reading. */
final class SharedFiles {
  private SharedFiles() {}

  /** Writes beside the file and renames into place, so that a reader never sees half of it. */
  static void replace(Path file, byte[] content) throws IOException {
    Path partial = file.resolveSibling(UUID.randomUUID() + ".partial");
    try {
      Files.write(partial, content);
      Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(partial);
    }
  }
}
