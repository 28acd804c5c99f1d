package org.offgrid.cli;

import java.io.PrintStream;
import java.time.Duration;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;

/**
 * A progress bar on one line, which it clears at the end. Its library loads only with this class.
 */
final class TerminalBar implements AutoCloseable {
  private static final int WIDEST = 100;

  private final PrintStream terminal;
  private final int width;
  private final ProgressBar bar;
  private boolean closed;

  TerminalBar(PrintStream terminal, int columns, String stage, long done, long total) {
    this.terminal = terminal;
    width = Math.min(columns - 1, WIDEST);
    // The library's own console output would probe the terminal of standard output.
    bar =
        new ProgressBarBuilder()
            .setTaskName(stage)
            .setInitialMax(total)
            .startsFrom(done, Duration.ZERO)
            .setStyle(ProgressBarStyle.ASCII)
            .hideEta() // A solver seldom takes all the steps that it may.
            .setUpdateIntervalMillis(100)
            .setConsumer(new DelegatingProgressBarConsumer(this::show, width))
            .build();
  }

  void moveTo(long done, long total) {
    bar.maxHint(total).stepTo(done);
  }

  private synchronized void show(String line) {
    if (!closed) {
      terminal.print("\r" + line.substring(0, Math.min(line.length(), width)));
      terminal.flush();
    }
  }

  @Override
  public void close() {
    bar.close();
    synchronized (this) {
      closed = true;
      terminal.print("\r" + " ".repeat(width) + "\r");
      terminal.flush();
    }
  }
}
