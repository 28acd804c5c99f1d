package org.offgrid.cli;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.logging.Level;
import org.jspecify.annotations.Nullable;
import org.offgrid.cli.common.MessageText;
import org.offgrid.task.Progress;

/** One command's standard error: its messages, the library's log and the progress bar. */
final class Messages implements Progress, AutoCloseable {
  private static final long QUIET_NANOS = 1_000_000_000;
  private static final int MOST_ALIKE = 8;

  /** A part of the work whose time --verbose shows. */
  @FunctionalInterface
  interface Stage<T, E extends Exception> {
    T run() throws E;
  }

  /** A result, and the warnings that the library logged on the way to it. */
  record Noted<T>(T value, List<Map.Entry<Level, String>> log) {}

  private final Surroundings surroundings;
  private final Consumer<String> sink;
  private @Nullable List<Map.Entry<Level, String>> notes;
  private final Set<String> shown = new HashSet<>();
  private final Map<String, Integer> detailsAlike = new HashMap<>();
  private volatile boolean verbose;
  private @Nullable TerminalBar bar;
  private String stage = "";
  private final long opened = System.nanoTime();

  private Messages(Surroundings surroundings, Consumer<String> sink) {
    this.sink = sink;
    this.surroundings = surroundings;
  }

  /** Starts to show what the library logs on the calling thread. */
  static Messages open(Surroundings surroundings) {
    return open(
        surroundings, message -> surroundings.err().println(MessageText.of("offgrid", message)));
  }

  /** The same, for messages that go somewhere else than straight to standard error. */
  static Messages open(Surroundings surroundings, Consumer<String> sink) {
    Messages messages = new Messages(surroundings, sink);
    LogRouter.attach(messages);
    return messages;
  }

  void beVerbose() {
    verbose = true;
    LogRouter.includeDebug();
  }

  synchronized void say(String message) {
    removeBar();
    sink.accept(message);
  }

  /** Shows a message under --verbose. */
  void detail(String message) {
    if (verbose) {
      say(message);
    }
  }

  /** Shows a log record. A file that is read twice, for points and for values, warns once. */
  synchronized void log(Level level, String message) {
    if (level.intValue() < Level.INFO.intValue()) {
      // A solver logs two transforms for each of its steps.
      int alike = verbose ? detailsAlike.merge(message.replaceAll("\\d+", ""), 1, Integer::sum) : 0;
      if (alike <= MOST_ALIKE) {
        detail(alike == MOST_ALIKE ? message + " (more lines like this are left out)" : message);
      }
      return;
    }
    if (notes != null) {
      notes.add(Map.entry(level, message));
    }
    if (shown.add(message)) {
      say(level.intValue() > Level.INFO.intValue() ? "warning: " + message : message);
    }
  }

  /** Does work whose result may serve another job, which should then see the same warnings. */
  <T, E extends Exception> Noted<T> noting(Stage<T, E> work) throws E {
    List<Map.Entry<Level, String>> log = new ArrayList<>();
    noteIn(log);
    try {
      return new Noted<>(work.run(), log);
    } finally {
      noteIn(null);
    }
  }

  private synchronized void noteIn(@Nullable List<Map.Entry<Level, String>> log) {
    notes = log;
  }

  <T> T repeat(Noted<T> noted) {
    noted.log().forEach(entry -> log(entry.getKey(), entry.getValue()));
    return noted.value();
  }

  <T, E extends Exception> T timed(String name, Stage<T, E> work) throws E {
    long start = System.nanoTime();
    T result = work.run();
    removeBar();
    if (verbose) {
      say(String.format(Locale.ROOT, "%s: %.1f ms", name, (System.nanoTime() - start) / 1e6));
    }
    return result;
  }

  @Override
  public synchronized void report(String name, long done, long total) {
    if (surroundings.errColumns() == 0) {
      return;
    }
    if (!name.equals(stage)) {
      removeBar();
      stage = name;
    }
    if (bar == null && System.nanoTime() - opened > QUIET_NANOS) {
      bar = new TerminalBar(surroundings.err(), surroundings.errColumns(), name, done, total);
    }
    if (bar != null) {
      bar.moveTo(done, total);
    }
  }

  private synchronized void removeBar() {
    if (bar != null) {
      bar.close();
      bar = null;
    }
  }

  @Override
  public void close() {
    removeBar();
    LogRouter.detach();
    surroundings.err().flush();
  }
}
