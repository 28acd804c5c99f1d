package org.offgrid.internal.device.cuda;

import static org.offgrid.internal.device.cuda.Status.check;

import java.nio.ByteBuffer;
import jcuda.driver.CUevent;
import jcuda.driver.CUevent_flags;
import jcuda.driver.JCudaDriver;

/**
 * Moves Java arrays to and from the GPU through two pinned buffers, so that the bus carries one
 * piece while the host copies the next.
 */
final class Transfers {
  /** Copies numbers between an array, from index {@code first} on, and the start of a buffer. */
  interface Copier {
    void copy(ByteBuffer staging, int first, int count);
  }

  private static final int PIECE_BYTES = 4 << 20;

  private final Context context;
  private final PinnedMemory[] staging = new PinnedMemory[2];

  /** Passes when the last copy from or to a buffer is done. */
  private final CUevent[] idle = {new CUevent(), new CUevent()};

  private int nextUpload;

  /** Call this inside {@link Context#run}. */
  Transfers(Context context) {
    this.context = context;
    for (int slot = 0; slot < 2; slot++) {
      staging[slot] = new PinnedMemory(context, PIECE_BYTES);
      CUevent event = idle[slot];
      check(
          JCudaDriver.cuEventCreate(event, CUevent_flags.CU_EVENT_DISABLE_TIMING), "cuEventCreate");
      context.own("an event", () -> JCudaDriver.cuEventDestroy(event));
    }
  }

  /** Returns once the array has been read, which may be before the GPU has it. */
  void upload(long address, int count, int bytesEach, Copier fill) {
    int piece = PIECE_BYTES / bytesEach;
    context.run(
        () -> {
          for (long first = 0; first < count; first += piece) {
            int slot = nextUpload;
            nextUpload = 1 - slot;
            int size = (int) Math.min(piece, count - first);
            await(slot);
            fill.copy(staging[slot].bytes, (int) first, size);
            check(
                JCudaDriver.cuMemcpyHtoDAsync(
                    Memory.pointer(address + first * bytesEach),
                    staging[slot].pointer,
                    (long) size * bytesEach,
                    context.stream),
                "copying to the GPU");
            record(slot);
          }
        });
  }

  void download(long address, int count, int bytesEach, Copier drain) {
    int piece = PIECE_BYTES / bytesEach;
    context.run(
        () -> {
          // Each round asks for one piece, then collects the piece before it.
          int slot = 0;
          for (long first = 0; first - piece < count; first += piece, slot = 1 - slot) {
            if (first < count) {
              long bytes = Math.min(piece, count - first) * bytesEach;
              check(
                  JCudaDriver.cuMemcpyDtoHAsync(
                      staging[slot].pointer,
                      Memory.pointer(address + first * bytesEach),
                      bytes,
                      context.stream),
                  "copying from the GPU");
              record(slot);
            }
            if (first > 0) {
              long earlier = first - piece;
              await(1 - slot);
              drain.copy(
                  staging[1 - slot].bytes, (int) earlier, (int) Math.min(piece, count - earlier));
            }
          }
        });
  }

  private void record(int slot) {
    check(JCudaDriver.cuEventRecord(idle[slot], context.stream), "cuEventRecord");
  }

  private void await(int slot) {
    check(JCudaDriver.cuEventSynchronize(idle[slot]), "work on the GPU");
  }
}
