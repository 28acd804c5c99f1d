package org.offgrid.cli;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.offgrid.cli.common.ExitStatus;

/**
 * Everything that a command takes from the process in which it runs.
 *
 * @param out standard output; not a PrintStream, which would hide a failed write
 * @param folder where relative file names start
 * @param errColumns the width of the terminal on standard error, or 0 if there is none
 */
record Surroundings(
    OutputStream out, PrintStream err, Path folder, boolean outIsTerminal, int errColumns) {
  private static final int USUAL_COLUMNS = 80;

  /** Something to write to standard output. */
  @FunctionalInterface
  interface Printout {
    void writeTo(OutputStream out) throws IOException;
  }

  /** Java cannot ask whether one stream is a terminal, so the launcher says; Linux shows it too. */
  static Surroundings ofProcess() {
    return new Surroundings(
        new FileOutputStream(FileDescriptor.out),
        System.err,
        Path.of(""),
        Boolean.getBoolean("offgrid.stdout.terminal") || isLinuxTerminal(1),
        Integer.getInteger("offgrid.stderr.columns", isLinuxTerminal(2) ? USUAL_COLUMNS : 0));
  }

  void print(Printout printout) {
    try {
      printout.writeTo(out);
      out.flush();
    } catch (IOException e) {
      throw new Failure(ExitStatus.FAILED, "cannot write to standard output: " + e.getMessage());
    }
  }

  private static boolean isLinuxTerminal(int descriptor) {
    try {
      String device = Files.readSymbolicLink(Path.of("/proc/self/fd/" + descriptor)).toString();
      return device.startsWith("/dev/pts/") || device.startsWith("/dev/tty");
    } catch (IOException notLinux) {
      return false;
    }
  }
}
