package org.offgrid.nfft;

import org.offgrid.internal.device.Buffer;
import org.offgrid.internal.device.Device;

/**
 * Cuts a batch into the parts that a device takes in one call, so that working memory does not grow
 * with the batch.
 *
 * @param perCall the most transforms in a part
 */
record Batches(int perCall) {
  /** Work on {@code count} transforms of a batch. */
  interface Part {
    void run(Buffer in, Buffer out, int count);
  }

  static Batches of(Device device, int members, double cells) {
    return new Batches(Math.min(members, device.costs().gridsPerCall((long) cells)));
  }

  void forEach(Buffer in, Buffer out, int members, Part part) {
    long inLength = in.length() / members;
    long outLength = out.length() / members;
    for (long first = 0; first < members; first += perCall) {
      int count = (int) Math.min(perCall, members - first);
      part.run(
          in.slice(first * inLength, count * inLength),
          out.slice(first * outLength, count * outLength),
          count);
    }
  }
}
