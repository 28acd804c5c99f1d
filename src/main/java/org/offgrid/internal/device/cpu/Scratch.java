package org.offgrid.internal.device.cpu;

import org.offgrid.internal.device.HeapLimits;

/** One worker's reusable memory: an array of each type, with whatever was last left in it. */
final class Scratch {
  private static final String PURPOSE = "a thread's working memory";

  private double[] doubles = new double[0];
  private float[] floats = new float[0];
  private int[] ints = new int[0];

  double[] doubles(long atLeast) {
    if (doubles.length < atLeast) {
      doubles = HeapLimits.doubles(atLeast, PURPOSE);
    }
    return doubles;
  }

  float[] floats(long atLeast) {
    if (floats.length < atLeast) {
      floats = HeapLimits.floats(atLeast, PURPOSE);
    }
    return floats;
  }

  int[] ints(int atLeast) {
    if (ints.length < atLeast) {
      ints = new int[atLeast];
    }
    return ints;
  }
}
