package org.offgrid;

import org.jspecify.annotations.Nullable;
import org.offgrid.internal.device.Buffer;

/**
 * A vector in an engine's memory. Passing these between operators, in place of arrays, saves the
 * transfers to and from the device.
 *
 * <p>Arrays of either precision can be copied in and out; one of the other precision is converted.
 * Like an array, a vector must not be written by one thread while another uses it.
 */
public final class DeviceVector implements AutoCloseable {
  private final Engine engine;
  private final Space space;
  private volatile @Nullable Buffer buffer;

  DeviceVector(Engine engine, Space space, Buffer buffer) {
    this.engine = engine;
    this.space = space;
    this.buffer = buffer;
  }

  /** {@return the size and kind of this vector} */
  public Space space() {
    return space;
  }

  /**
   * Overwrites this vector.
   *
   * @param values an array of {@link Space#length()} numbers
   */
  public void copyFrom(double[] values) {
    HostArrays.checkLength(values.length, space, "the array");
    if (space.precision() == Precision.DOUBLE) {
      open().upload(values);
    } else {
      open().upload(HostArrays.narrow(values, new float[values.length]));
    }
  }

  /**
   * Overwrites this vector.
   *
   * @param values an array of {@link Space#length()} numbers
   */
  public void copyFrom(float[] values) {
    HostArrays.checkLength(values.length, space, "the array");
    if (space.precision() == Precision.FLOAT) {
      open().upload(values);
    } else {
      open().upload(HostArrays.widen(values, new double[values.length]));
    }
  }

  /**
   * Copies this vector out.
   *
   * @param values an array of {@link Space#length()} numbers, to be overwritten
   */
  public void copyTo(double[] values) {
    HostArrays.checkLength(values.length, space, "the array");
    if (space.precision() == Precision.DOUBLE) {
      open().download(values);
    } else {
      float[] stored = new float[values.length];
      open().download(stored);
      HostArrays.widen(stored, values);
    }
  }

  /**
   * Copies this vector out.
   *
   * @param values an array of {@link Space#length()} numbers, to be overwritten
   */
  public void copyTo(float[] values) {
    HostArrays.checkLength(values.length, space, "the array");
    if (space.precision() == Precision.FLOAT) {
      open().download(values);
    } else {
      double[] stored = new double[values.length];
      open().download(stored);
      HostArrays.narrow(stored, values);
    }
  }

  /** {@return a copy of this vector, complex numbers interleaved} */
  public double[] toArray() {
    double[] values = HostArrays.doubles(space);
    copyTo(values);
    return values;
  }

  /** Frees the memory. Closing twice is harmless. */
  @Override
  public synchronized void close() {
    Buffer held = buffer;
    buffer = null;
    if (held != null) {
      held.close();
    }
  }

  @Override
  public String toString() {
    return "a vector of " + space;
  }

  Buffer bufferFor(Engine user, Space expected, String role) {
    if (user != engine) {
      throw new IllegalArgumentException(role + " belongs to another engine");
    }
    if (!space.equals(expected)) {
      throw new IllegalArgumentException(role + " holds " + space + ", but must hold " + expected);
    }
    return open();
  }

  private Buffer open() {
    engine.device();
    Buffer held = buffer;
    if (held == null) {
      throw new IllegalStateException("the vector is closed");
    }
    return held;
  }
}
