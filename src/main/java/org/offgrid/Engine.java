package org.offgrid;

import java.util.Objects;
import org.offgrid.internal.device.Bridge;
import org.offgrid.internal.device.Buffer;
import org.offgrid.internal.device.Device;
import org.offgrid.internal.device.Scalar;
import org.offgrid.internal.device.cpu.CpuDevice;

/**
 * The processor on which transforms run, with its threads and working memory.
 *
 * <p>Make one engine and plan every transform on it. It is safe to share between threads. An engine
 * that is left open does not keep the JVM from exiting.
 *
 * <pre>{@code
 * try (Engine engine = Engine.auto();
 *     Nfft plan = Nfft.modes(256, 256).points(x, y).plan(engine)) {
 *   double[] samples = plan.forward(coefficients);
 * }
 * }</pre>
 */
public final class Engine implements AutoCloseable {
  static {
    Bridge.install(
        new Bridge.Access() {
          @Override
          public Device device(Object engine) {
            return ((Engine) engine).device();
          }

          @Override
          public Buffer buffer(Object vector, Object engine, Object space, String role) {
            return ((DeviceVector) vector).bufferFor((Engine) engine, (Space) space, role);
          }
        });
  }

  private final Device device;
  private volatile boolean closed;

  private Engine(Device device) {
    this.device = device;
  }

  /** {@return an engine on the fastest device that this build can use} */
  public static Engine auto() {
    return cpu();
  }

  /** {@return an engine on all the processor cores that the JVM may use} */
  public static Engine cpu() {
    return cpu(Runtime.getRuntime().availableProcessors());
  }

  /**
   * Makes a CPU engine. Its results are the same, bit for bit, for every number of threads.
   *
   * @param threads the most threads that one call may use, the caller's included
   * @return the engine
   */
  public static Engine cpu(int threads) {
    if (threads < 1) {
      throw new IllegalArgumentException("threads must be at least 1, but is " + threads);
    }
    return new Engine(new CpuDevice(threads));
  }

  /**
   * Makes a vector of zeros in this engine's memory.
   *
   * @param space its kind, usually an operator's domain or range
   * @return the vector, which the caller closes
   * @throws org.offgrid.task.TooLargeException if it does not fit
   */
  public DeviceVector allocate(Space space) {
    Objects.requireNonNull(space, "space");
    Scalar scalar = space.precision() == Precision.DOUBLE ? Scalar.DOUBLE : Scalar.FLOAT;
    Buffer buffer = device().allocate(scalar, space.length(), "a vector of " + space);
    try {
      device.elementwise().zero(buffer);
    } catch (RuntimeException e) {
      buffer.close();
      throw e;
    }
    return new DeviceVector(this, space, buffer);
  }

  /** Frees the engine's threads and memory. Its plans and vectors can then only be closed. */
  @Override
  public void close() {
    closed = true;
    device.close();
  }

  /** {@return the device and how it is used, in words whose form may change} */
  @Override
  public String toString() {
    return device.toString();
  }

  Device device() {
    if (closed) {
      throw new IllegalStateException("the engine is closed");
    }
    return device;
  }
}
