package org.offgrid.io.internal;

import java.util.StringJoiner;
import org.offgrid.internal.device.HeapLimits;
import org.offgrid.task.TooLargeException;

/** Sizes of arrays: how they are shown, and whether they can be allocated. */
public final class Shapes {

  private Shapes() {}

  /**
   * {@return the shape as Python prints it, such as {@code (3, 4)} or {@code (5,)}}
   *
   * @param shape the length of each axis
   */
  public static String format(int... shape) {
    StringJoiner text = new StringJoiner(", ", "(", shape.length == 1 ? ",)" : ")");
    for (int length : shape) {
      text.add(Integer.toString(length));
    }
    return text.toString();
  }

  /**
   * {@return the number of elements, as a double because it may overflow a long}
   *
   * @param shape the length of each axis
   */
  public static double count(int... shape) {
    double count = 1;
    for (int length : shape) {
      count = length == 0 ? 0 : count * length;
    }
    return count;
  }

  /**
   * Checks that an array can be allocated now.
   *
   * @param what what the array is for
   * @param length its length
   * @param elementBytes the size of an element
   * @return the length
   * @throws TooLargeException if Java has no arrays so long, or the heap has no room
   */
  public static int requireRoom(String what, double length, int elementBytes) {
    double bytes = length * elementBytes;
    if (length > HeapLimits.MAX_LENGTH) {
      throw new TooLargeException(
          what,
          bytes,
          (long) HeapLimits.MAX_LENGTH * elementBytes,
          "a Java array holds fewer than 2^31 numbers; split the data");
    }
    if (bytes > freeHeap() && bytes < Runtime.getRuntime().maxMemory()) {
      System.gc(); // Garbage counts as used memory until it is collected.
    }
    long free = freeHeap();
    if (bytes > free) {
      throw new TooLargeException(
          what, bytes, free, "that is what is free of the Java heap; raise it with -Xmx");
    }
    return (int) length;
  }

  private static long freeHeap() {
    Runtime runtime = Runtime.getRuntime();
    return runtime.maxMemory() - (runtime.totalMemory() - runtime.freeMemory());
  }
}
