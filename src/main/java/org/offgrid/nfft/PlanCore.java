package org.offgrid.nfft;

import java.lang.System.Logger.Level;
import java.util.Locale;
import java.util.concurrent.CancellationException;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import org.offgrid.DeviceVector;
import org.offgrid.Engine;
import org.offgrid.Space;
import org.offgrid.internal.device.Bridge;
import org.offgrid.internal.device.Buffer;

/** What the public plans have in common: checking vectors, taking turns, reporting, closing. */
final class PlanCore {
  final Engine engine;
  final Space domain;
  final Space range;
  final double expectedError;

  private final Stages stages;
  private final Supplier<String> description;
  private final ReentrantLock lock = new ReentrantLock();
  private boolean closed;

  PlanCore(
      Engine engine,
      Space domain,
      Space range,
      Settings settings,
      Stages stages,
      double expectedError,
      Supplier<String> method) {
    this.engine = engine;
    this.domain = domain;
    this.range = range;
    this.stages = stages;
    this.expectedError = expectedError;
    description =
        () ->
            String.format(
                Locale.ROOT,
                "%s; %s, sign %+d, batch %d, tolerance %.1e, expected error %.1e; %s",
                method.get(),
                settings.precision().name().toLowerCase(Locale.ROOT),
                settings.sign(),
                settings.batch(),
                settings.tolerance(),
                expectedError,
                engine);
    if (expectedError > settings.tolerance()) {
      StageTimer.LOG.log(
          Level.WARNING,
          String.format(
              Locale.ROOT,
              "the tolerance %.1e is out of reach in %s precision; expect an error of up to %.1e",
              settings.tolerance(),
              settings.precision().name().toLowerCase(Locale.ROOT),
              expectedError));
    }
    StageTimer.LOG.log(Level.DEBUG, description);
  }

  void run(boolean forward, DeviceVector in, DeviceVector out) {
    Buffer source = Bridge.buffer(in, engine, forward ? domain : range, "the input");
    Buffer target = Bridge.buffer(out, engine, forward ? range : domain, "the output");
    if (in.equals(out)) {
      throw new IllegalArgumentException("the input and the output must be different vectors");
    }
    whileOpen(
        () -> {
          StageTimer timer = new StageTimer(Bridge.device(engine));
          if (forward) {
            stages.forward(source, target, timer);
          } else {
            stages.adjoint(source, target, timer);
          }
          timer.log(forward ? "forward" : "adjoint");
          return out;
        });
  }

  /** Runs an action in turn with the plan's other calls, {@link #close} included. */
  <T> T whileOpen(Supplier<T> action) {
    try {
      lock.lockInterruptibly();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("the thread was interrupted");
    }
    try {
      if (closed) {
        throw new IllegalStateException("the plan is closed");
      }
      return action.get();
    } finally {
      lock.unlock();
    }
  }

  void close() {
    lock.lock();
    try {
      closed = true;
      stages.close();
    } finally {
      lock.unlock();
    }
  }

  @Override
  public String toString() {
    return description.get();
  }
}
