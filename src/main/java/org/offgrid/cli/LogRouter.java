package org.offgrid.cli;

import java.util.logging.Handler;
import java.util.logging.Level;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import java.util.logging.SimpleFormatter;
import org.jspecify.annotations.Nullable;
import org.offgrid.cli.common.MessageText;

/**
 * Hands each of the library's log records to the command that runs on the logging thread. When no
 * command runs, the JVM's logging is as it was.
 */
final class LogRouter extends Handler {
  private static final Logger LIBRARY = Logger.getLogger("org.offgrid");
  private static final LogRouter HANDLER = new LogRouter();
  private static final ThreadLocal<Messages> CURRENT = new InheritableThreadLocal<>();
  private static int commands;
  private static @Nullable Level levelBefore;

  private LogRouter() {}

  static synchronized void attach(Messages messages) {
    CURRENT.set(messages);
    if (commands++ == 0) {
      levelBefore = LIBRARY.getLevel();
      LIBRARY.setUseParentHandlers(false);
      LIBRARY.addHandler(HANDLER);
    }
  }

  static synchronized void includeDebug() {
    LIBRARY.setLevel(Level.FINE);
  }

  static synchronized void detach() {
    CURRENT.remove();
    if (--commands == 0) {
      LIBRARY.removeHandler(HANDLER);
      LIBRARY.setUseParentHandlers(true);
      LIBRARY.setLevel(levelBefore);
    }
  }

  @Override
  public void publish(LogRecord record) {
    String message = new SimpleFormatter().formatMessage(record);
    Messages messages = CURRENT.get();
    if (messages != null) {
      messages.log(record.getLevel(), message);
    } else if (record.getLevel().intValue() >= Level.INFO.intValue()) {
      System.err.println(MessageText.of("offgrid", message));
    }
  }

  @Override
  public void flush() {}

  @Override
  public void close() {}
}
