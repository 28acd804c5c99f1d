package org.offgrid.internal.device;

import java.util.function.Supplier;
import org.offgrid.task.TooLargeException;

/** Allocates Java arrays, and refuses with a reason those that cannot fit. */
public final class HeapLimits {
  /** The longest array that every JVM allows. */
  public static final int MAX_LENGTH = Integer.MAX_VALUE - 8;

  private static final String ADVICE = "raise it with the JVM's -Xmx option";

  private HeapLimits() {}

  public static double[] doubles(long length, String purpose) {
    requireLength(Scalar.DOUBLE, (double) length, purpose);
    return allocate(8.0 * length, purpose, () -> new double[(int) length]);
  }

  public static float[] floats(long length, String purpose) {
    requireLength(Scalar.FLOAT, (double) length, purpose);
    return allocate(4.0 * length, purpose, () -> new float[(int) length]);
  }

  /** Runs code that allocates about this many bytes and changes nothing else. */
  public static <T> T allocate(double bytes, String purpose, Supplier<T> allocation) {
    requireMemory(bytes, purpose);
    try {
      return allocation.get();
    } catch (OutOfMemoryError e) {
      Runtime runtime = Runtime.getRuntime();
      long free = runtime.maxMemory() - runtime.totalMemory() + runtime.freeMemory();
      throw new TooLargeException(
          purpose, bytes, free, "that much of the Java heap is free, in pieces; " + ADVICE);
    }
  }

  public static void requireLength(Scalar scalar, double length, String purpose) {
    if (length > MAX_LENGTH) {
      throw new TooLargeException(
          purpose,
          length * scalar.bytes(),
          (long) MAX_LENGTH * scalar.bytes(),
          "a Java array holds fewer than 2^31 real or 2^30 complex numbers");
    }
  }

  public static void requireMemory(double bytes, String purpose) {
    long heap = Runtime.getRuntime().maxMemory();
    if (bytes > heap) {
      throw new TooLargeException(purpose, bytes, heap, "that is the Java heap; " + ADVICE);
    }
  }
}
