package org.offgrid.spark.cli;

import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.spark.SparkThrowable;
import org.apache.spark.sql.AnalysisException;
import org.offgrid.cli.common.ExitStatus;
import org.offgrid.spark.internal.TaskFailures;
import org.offgrid.task.DeviceException;
import org.offgrid.task.TooLargeException;
import picocli.CommandLine.ParameterException;

/** Gives any exception a message and an exit status. */
final class Failures {
  private static final String MORE_HEAP =
      " (with Spark: --conf spark.driver.memory=16g, and on a cluster spark.executor.memory)";

  /** The starts of Spark's error conditions that blame a file, and not the cluster. */
  private static final List<String> BAD_FILE =
      List.of("FAILED_READ_FILE", "CANNOT_READ_FILE_FOOTER", "CANNOT_MERGE_SCHEMAS");

  private Failures() {}

  static int report(Throwable thrown, PrintStream err) {
    Throwable failure = TaskFailures.own(thrown).map(Throwable.class::cast).orElse(thrown);
    String message = firstLine(failure);
    int status = ExitStatus.BAD_INPUT;
    Optional<Throwable> badFile = causes(failure).filter(Failures::blamesFile).findFirst();
    if (failure instanceof ParameterException e) {
      message += " (see " + e.getCommandLine().getCommandSpec().qualifiedName() + " --help)";
    } else if (failure instanceof NoSuchFileException) {
      message += ": no such file";
    } else if (failure instanceof AccessDeniedException) {
      message += ": permission denied";
    } else if (failure instanceof TooLargeException) {
      message += message.contains("-Xmx") ? MORE_HEAP : "";
    } else if (failure instanceof DeviceException) {
      message = failure.getMessage();
      status = ExitStatus.FAILED;
    } else if (causes(failure).anyMatch(OutOfMemoryError.class::isInstance)) {
      message = "the job does not fit in the Java heap" + MORE_HEAP;
    } else if (badFile.isPresent()) {
      message =
          firstLine(badFile.get()) + " " + firstLine(causes(failure).reduce(failure, (a, b) -> b));
    } else if (!(failure instanceof IOException
        || failure instanceof IllegalArgumentException
        || failure instanceof AnalysisException)) {
      message =
          failure.getClass().getSimpleName() + ": " + message + " (--verbose shows Spark's log)";
      status = ExitStatus.FAILED;
    }
    Main.say(err, "error: " + message);
    return status;
  }

  private static boolean blamesFile(Throwable cause) {
    return cause instanceof SparkThrowable spark
        && BAD_FILE.stream().anyMatch(String.valueOf(spark.getCondition())::startsWith);
  }

  private static Stream<Throwable> causes(Throwable failure) {
    return Stream.iterate(failure, Objects::nonNull, Throwable::getCause);
  }

  private static String firstLine(Throwable failure) {
    return String.valueOf(failure.getMessage()).lines().findFirst().orElse("");
  }
}
