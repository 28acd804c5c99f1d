package org.offgrid.internal.device;

import java.util.Arrays;

/** A row-major block of Fourier modes: on an axis of N, frequencies −⌊N/2⌋ to ⌈N/2⌉ − 1. */
public final class Modes {
  private final int[] counts;
  private final boolean fftOrder;

  /** The axis whose frequencies start at 0, or a negative number. */
  private final int oneSided;

  /** In FFT order an axis starts at frequency 0 and wraps; otherwise it ascends. */
  public Modes(int[] counts, boolean fftOrder) {
    this(counts, fftOrder, -1);
  }

  private Modes(int[] counts, boolean fftOrder, int oneSided) {
    this.counts = counts.clone();
    this.fftOrder = fftOrder;
    this.oneSided = oneSided;
  }

  /** Returns modes that go from 0 up on one axis, which only a {@link Folding} takes. */
  public static Modes oneSided(int[] counts, int axis) {
    return new Modes(counts, false, axis);
  }

  public int lowest(int axis) {
    return axis == oneSided ? 0 : -(counts[axis] / 2);
  }

  public int highest(int axis) {
    return lowest(axis) + counts[axis] - 1;
  }

  public int dimension() {
    return counts.length;
  }

  public int count(int axis) {
    return counts[axis];
  }

  public int[] counts() {
    return counts.clone();
  }

  public boolean fftOrder() {
    return fftOrder;
  }

  /** Returns the number of modes in the block. */
  public long size() {
    return (long) product(counts);
  }

  /** Returns the frequency stored at an index of an axis. */
  public int frequency(int axis, int index) {
    int count = counts[axis];
    if (fftOrder) {
      return index < count - count / 2 ? index : index - count;
    }
    return index + lowest(axis);
  }

  /** Returns the index of an axis at which a frequency is stored. */
  public int index(int axis, int frequency) {
    if (fftOrder) {
      return frequency < 0 ? frequency + counts[axis] : frequency;
    }
    return frequency - lowest(axis);
  }

  /** Returns the same modes in three dimensions, with leading axes of one mode. */
  public Modes inThreeDimensions() {
    return new Modes(
        withLeadingOnes(counts), fftOrder, oneSided < 0 ? -1 : oneSided + 3 - counts.length);
  }

  /** Returns the modes of some of the axes, given in ascending order. */
  public Modes along(int[] axes) {
    int[] kept = Arrays.stream(axes).map(this::count).toArray();
    return new Modes(kept, fftOrder, Arrays.binarySearch(axes, oneSided));
  }

  /** Returns a shape in three dimensions, with leading axes of length 1. */
  public static int[] withLeadingOnes(int[] shape) {
    int[] padded = {1, 1, 1};
    System.arraycopy(shape, 0, padded, 3 - shape.length, shape.length);
    return padded;
  }

  /** Returns the size of an array of any shape, as a double so that it cannot overflow. */
  public static double product(int[] shape) {
    double size = 1;
    for (int count : shape) {
      size *= count;
    }
    return size;
  }
}
