package org.offgrid.internal.device.cuda;

import org.jspecify.annotations.Nullable;
import org.offgrid.internal.device.Resource;

/**
 * Scratch memory that all of an engine's FFTs share; the one stream keeps them from overlapping. It
 * grows on demand, and is freed when no planned FFT is left. Use it inside {@link Context#run}.
 */
final class Workspace {
  private final Context context;
  private @Nullable Memory memory;
  private int users;

  Workspace(Context context) {
    this.context = context;
  }

  /** Returns the address of at least this many bytes, good until the next call. */
  long reserve(long bytes) {
    if (memory == null || memory.bytes < bytes) {
      free();
      memory = Memory.allocate(context, bytes, "the FFT's working memory");
    }
    return memory.address;
  }

  /** Counts one more user, until the result is closed. */
  Resource share() {
    users++;
    return context.own(
        "the FFT's working memory",
        () -> {
          if (--users == 0) {
            free();
          }
          return 0;
        });
  }

  private void free() {
    if (memory != null) {
      memory.close();
      memory = null;
    }
  }
}
