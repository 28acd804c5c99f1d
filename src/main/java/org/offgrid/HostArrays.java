package org.offgrid;

import java.util.function.BiConsumer;
import org.offgrid.internal.device.HeapLimits;

/** Runs an operation on device vectors with Java arrays at both ends. */
final class HostArrays {
  private final Engine engine;
  private final Space from;
  private final Space to;
  private final BiConsumer<DeviceVector, DeviceVector> operation;

  private HostArrays(
      Engine engine, Space from, Space to, BiConsumer<DeviceVector, DeviceVector> operation) {
    this.engine = engine;
    this.from = from;
    this.to = to;
    this.operation = operation;
  }

  static HostArrays forward(LinearOperator operator) {
    return new HostArrays(
        operator.engine(), operator.domain(), operator.range(), operator::forward);
  }

  static HostArrays adjoint(LinearOperator operator) {
    return new HostArrays(
        operator.engine(), operator.range(), operator.domain(), operator::adjoint);
  }

  double[] apply(double[] in) {
    checkLength(in.length, from, "the input");
    double[] out = doubles(to);
    apply(in, out);
    return out;
  }

  float[] apply(float[] in) {
    checkLength(in.length, from, "the input");
    float[] out = HeapLimits.floats(to.length(), "an array of " + to);
    apply(in, out);
    return out;
  }

  void apply(double[] in, double[] out) {
    check(in.length, out.length, in == out);
    try (DeviceVector source = mirror(from, in);
        DeviceVector target = mirror(to, out)) {
      source.copyFrom(in);
      operation.accept(source, target);
      target.copyTo(out);
    }
  }

  void apply(float[] in, float[] out) {
    check(in.length, out.length, in == out);
    try (DeviceVector source = mirror(from, in);
        DeviceVector target = mirror(to, out)) {
      source.copyFrom(in);
      operation.accept(source, target);
      target.copyTo(out);
    }
  }

  static double[] doubles(Space space) {
    return HeapLimits.doubles(space.length(), "an array of " + space);
  }

  static void checkLength(int length, Space space, String role) {
    if (length != space.length()) {
      throw new IllegalArgumentException(
          role
              + " has length "
              + length
              + ", but "
              + space
              + " need length "
              + space.length()
              + (space.complex() ? " (real and imaginary parts alternate)" : ""));
    }
  }

  static float[] narrow(double[] in, float[] out) {
    for (int i = 0; i < in.length; i++) {
      out[i] = (float) in[i];
      if (Float.isInfinite(out[i]) && Double.isFinite(in[i])) {
        throw new IllegalArgumentException(
            "the number " + in[i] + " at index " + i + " is too large for float precision");
      }
    }
    return out;
  }

  static double[] widen(float[] in, double[] out) {
    for (int i = 0; i < in.length; i++) {
      out[i] = in[i];
    }
    return out;
  }

  private void check(int inLength, int outLength, boolean same) {
    checkLength(inLength, from, "the input");
    checkLength(outLength, to, "the output");
    if (same && inLength > 0) {
      throw new IllegalArgumentException("the input and the output must be different arrays");
    }
  }

  private DeviceVector mirror(Space space, double[] host) {
    return space.precision() == Precision.DOUBLE
        ? new DeviceVector(engine, space, engine.device().mirror(host))
        : engine.allocate(space);
  }

  private DeviceVector mirror(Space space, float[] host) {
    return space.precision() == Precision.FLOAT
        ? new DeviceVector(engine, space, engine.device().mirror(host))
        : engine.allocate(space);
  }
}
