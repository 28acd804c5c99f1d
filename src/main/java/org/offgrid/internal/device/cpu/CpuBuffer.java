package org.offgrid.internal.device.cpu;

import org.offgrid.internal.device.Buffer;
import org.offgrid.internal.device.Scalar;

/** A range of a {@code double[]} or a {@code float[]}. The garbage collector frees it. */
final class CpuBuffer implements Buffer {
  private final Object array;
  private final int offset;
  private final int length;

  CpuBuffer(Object array, int offset, int length) {
    this.array = array;
    this.offset = offset;
    this.length = length;
  }

  static double[] doubles(Buffer buffer) {
    return (double[]) ((CpuBuffer) buffer).array;
  }

  static float[] floats(Buffer buffer) {
    return (float[]) ((CpuBuffer) buffer).array;
  }

  static int offset(Buffer buffer) {
    return ((CpuBuffer) buffer).offset;
  }

  /** Copies {@code count} numbers of either type, from {@code first} on, to {@code out[0]}. */
  static void widen(Buffer buffer, int first, int count, double[] out) {
    int from = offset(buffer) + first;
    if (buffer.scalar() == Scalar.DOUBLE) {
      System.arraycopy(doubles(buffer), from, out, 0, count);
    } else {
      float[] floats = floats(buffer);
      for (int i = 0; i < count; i++) {
        out[i] = floats[from + i];
      }
    }
  }

  @Override
  public Scalar scalar() {
    return array instanceof double[] ? Scalar.DOUBLE : Scalar.FLOAT;
  }

  @Override
  public long length() {
    return length;
  }

  @Override
  public Buffer slice(long start, long count) {
    return new CpuBuffer(array, offset + (int) start, (int) count);
  }

  @Override
  public void upload(double[] host) {
    copy(host, 0, array, offset);
  }

  @Override
  public void upload(float[] host) {
    copy(host, 0, array, offset);
  }

  @Override
  public void download(double[] host) {
    copy(array, offset, host, 0);
  }

  @Override
  public void download(float[] host) {
    copy(array, offset, host, 0);
  }

  @Override
  public void close() {}

  private void copy(Object from, int fromOffset, Object to, int toOffset) {
    if (from != to) {
      System.arraycopy(from, fromOffset, to, toOffset, length);
    }
  }
}
