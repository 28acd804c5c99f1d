package org.offgrid.cli;

import java.util.Locale;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.offgrid.Engine;

/**
 * The engine that --device names. It opens on first use, so bad input is refused without a GPU's
 * start.
 */
final class LazyEngine implements AutoCloseable {
  private final Supplier<Engine> opener;
  private final Messages messages;
  private @Nullable Engine engine;

  LazyEngine(String device, int threads, Messages messages) {
    this.messages = messages;
    opener = opener(device, threads);
  }

  Engine get() {
    if (engine == null) {
      engine = opener.get();
      messages.detail("device: " + engine);
    }
    return engine;
  }

  @Override
  public void close() {
    if (engine != null) {
      engine.close();
    }
  }

  private static Supplier<Engine> opener(String device, int threads) {
    String name = device.toLowerCase(Locale.ROOT);
    if (name.matches("cuda:\\d{1,9}")) {
      return () -> Engine.cuda(Integer.parseInt(name.substring("cuda:".length())));
    }
    return switch (name) {
      case "auto" -> () -> Engine.auto(threads);
      case "cpu" -> () -> Engine.cpu(threads);
      case "cuda" -> () -> Engine.cuda(0);
      default ->
          throw Failure.badInput("--device " + device + ": expected auto, cpu, cuda or cuda:N");
    };
  }
}
