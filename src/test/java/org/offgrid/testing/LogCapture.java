package org.offgrid.testing;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.logging.Handler;
import java.util.logging.Level;
import java.util.logging.LogRecord;
import java.util.logging.Logger;

/** Collects what the library logs, and keeps it off the console. */
public final class LogCapture extends Handler implements AutoCloseable {
  private final Logger logger = Logger.getLogger("org.offgrid");
  private final Level earlierLevel = logger.getLevel();
  private final boolean earlierForwarding = logger.getUseParentHandlers();
  private final List<String> messages = new CopyOnWriteArrayList<>();

  public LogCapture(Level level) {
    logger.setLevel(level);
    logger.setUseParentHandlers(false);
    logger.addHandler(this);
  }

  public List<String> messages() {
    return messages;
  }

  @Override
  public void publish(LogRecord record) {
    messages.add(record.getMessage());
  }

  @Override
  public void flush() {}

  @Override
  public void close() {
    logger.removeHandler(this);
    logger.setLevel(earlierLevel);
    logger.setUseParentHandlers(earlierForwarding);
  }
}
