package org.offgrid.internal.device;

/**
 * An array of real numbers on a device. Complex numbers are interleaved.
 *
 * <p>A host array that is uploaded or downloaded has the buffer's type and length.
 */
public interface Buffer extends Resource {
  /** Returns the type of the numbers. */
  Scalar scalar();

  /** Returns the count of real numbers. */
  long length();

  /** Returns a view of a part. The view owns no memory and need not be closed. */
  Buffer slice(long offset, long length);

  void upload(double[] host);

  void upload(float[] host);

  /** Waits for the device's earlier work, then copies the numbers out. */
  void download(double[] host);

  /** Waits for the device's earlier work, then copies the numbers out. */
  void download(float[] host);
}
