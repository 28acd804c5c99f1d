package org.offgrid.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.lang.System.Logger.Level;
import java.nio.file.Path;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Test;

class MessagesTest {
  private static String log(String name, boolean verbose, CyclicBarrier together) throws Exception {
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    PrintStream stream = new PrintStream(err, true, UTF_8);
    try (Messages messages =
        Messages.open(
            new Surroundings(OutputStream.nullOutputStream(), stream, Path.of(""), false, 0))) {
      if (verbose) {
        messages.beVerbose();
      }
      together.await();
      System.Logger logger = System.getLogger("org.offgrid.example");
      logger.log(Level.WARNING, "{0} warns", name);
      logger.log(Level.INFO, name + " informs");
      logger.log(Level.DEBUG, name + " details");
      messages.report("working", 1, 2);
      together.await();
    }
    return err.toString(UTF_8);
  }

  @Test
  void commandsThatRunAtOnceEachShowTheirOwnLog() throws Exception {
    CyclicBarrier together = new CyclicBarrier(2);
    FutureTask<String> other = new FutureTask<>(() -> log("B", true, together));
    new Thread(other).start();
    assertThat(log("A", false, together).lines())
        .containsExactly("offgrid: warning: A warns", "offgrid: A informs");
    assertThat(other.get().lines())
        .containsExactly("offgrid: warning: B warns", "offgrid: B informs", "offgrid: B details");
  }

  @Test
  void aBarStaysOnOneLineAndClearsIt() {
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    try (TerminalBar bar =
        new TerminalBar(new PrintStream(err, true, UTF_8), 60, "solving", 1, 10)) {
      bar.moveTo(5, 10);
    }
    assertThat(err.toString(UTF_8))
        .contains("solving", "5/10")
        .doesNotContain("\n")
        .endsWith("\r" + " ".repeat(59) + "\r");
  }
}
