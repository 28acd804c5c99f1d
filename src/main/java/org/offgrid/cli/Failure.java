package org.offgrid.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.offgrid.cli.common.ExitStatus;
import org.offgrid.task.DeviceException;
import org.offgrid.task.TooLargeException;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** Ends a command with a message and an exit status; and gives both for any other exception. */
final class Failure extends RuntimeException {

  private static final long serialVersionUID = 1;
  static final String MORE_HEAP = " (for the launcher: OFFGRID_JAVA_OPTS=-Xmx16g)";

  private final int status;
  private final boolean lacksMemory;

  Failure(int status, String message) {
    this(status, message, false);
  }

  private Failure(int status, String message, boolean lacksMemory) {
    super(message);
    this.status = status;
    this.lacksMemory = lacksMemory;
  }

  /** For a job that is too large for the heap or the GPU. */
  static Failure noMemory(String message) {
    return new Failure(ExitStatus.BAD_INPUT, message, true);
  }

  boolean lacksMemory() {
    return lacksMemory;
  }

  static Failure badInput(String message) {
    return new Failure(ExitStatus.BAD_INPUT, message);
  }

  /** Shows what went wrong and returns the exit status. Only a bug gets a stack trace. */
  static int report(Throwable thrown, Messages messages) {
    Failure failure = explain(thrown);
    messages.say("error: " + failure.getMessage());
    return failure.status;
  }

  static Failure explain(Throwable thrown) {
    if (thrown instanceof Failure failure) {
      return failure;
    }
    if (thrown instanceof ParameterException e) {
      List<String> guesses =
          e instanceof UnmatchedArgumentException u ? u.getSuggestions() : List.of();
      return badInput(
          String.valueOf(e.getMessage()).replaceFirst("^Error: ", "")
              + (guesses.isEmpty() ? "" : "; did you mean " + guesses.get(0) + "?")
              + " (see "
              + e.getCommandLine().getCommandSpec().qualifiedName()
              + " --help)");
    }
    if (thrown instanceof NoSuchFileException e) {
      return badInput(e.getFile() + ": no such file");
    }
    if (thrown instanceof AccessDeniedException e) {
      return badInput(e.getFile() + ": permission denied");
    }
    if (thrown instanceof IOException || thrown instanceof IllegalArgumentException) {
      return badInput(String.valueOf(thrown.getMessage()));
    }
    if (thrown instanceof TooLargeException) {
      String message = String.valueOf(thrown.getMessage());
      return noMemory(message + (message.contains("-Xmx") ? MORE_HEAP : ""));
    }
    if (thrown instanceof DeviceException) {
      return new Failure(ExitStatus.FAILED, String.valueOf(thrown.getMessage()));
    }
    if (thrown instanceof CancellationException) {
      return new Failure(ExitStatus.FAILED, "interrupted");
    }
    if (thrown instanceof OutOfMemoryError || thrown.getCause() instanceof OutOfMemoryError) {
      long mebibytes = Runtime.getRuntime().maxMemory() >> 20;
      return noMemory(
          "the job does not fit in the Java heap of "
              + mebibytes
              + " MiB; raise it with -Xmx"
              + MORE_HEAP);
    }
    StringWriter trace = new StringWriter();
    thrown.printStackTrace(new PrintWriter(trace));
    return new Failure(
        ExitStatus.FAILED,
        "this is a fault in Offgrid; please report it: " + trace.toString().strip());
  }
}
