package org.offgrid.io;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.ReadableByteChannel;
import java.nio.channels.WritableByteChannel;

/** Whole-buffer transfers; a channel by itself may move only a part. */
final class Buffers {
  /** Small enough to stay in cache between the system call and the copy. */
  static final int CHUNK_BYTES = 1 << 18;

  private Buffers() {}

  /** Reads until the buffer is full; returns false if the channel ends first. */
  static boolean fill(ReadableByteChannel channel, ByteBuffer buffer) throws IOException {
    while (buffer.hasRemaining()) {
      if (channel.read(buffer) < 0) {
        return false;
      }
    }
    return true;
  }

  static void drain(WritableByteChannel channel, ByteBuffer buffer) throws IOException {
    while (buffer.hasRemaining()) {
      channel.write(buffer);
    }
  }
}
