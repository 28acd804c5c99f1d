package org.offgrid.spark.cli;

import java.io.PrintStream;
import org.apache.spark.sql.SparkSession;
import org.offgrid.cli.common.ExitStatus;
import org.offgrid.cli.common.MessageText;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.ScopeType;

/** The {@code offgrid-spark} command, which {@code scripts/offgrid-spark} submits. */
@Command(
    name = "offgrid-spark",
    description = "Fourier transforms of Parquet tables, on Spark.",
    subcommands = {AdjointCommand.class, ForwardCommand.class, InverseCommand.class},
    synopsisSubcommandLabel = "COMMAND",
    footer = {
      "",
      "Every command has its own --help. Exit status: 0 done; 2 bad input; 3 not",
      "converged (the best result is still written); 1 anything else."
    })
public final class Main {

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = ScopeType.INHERIT,
      description = "Show this help.")
  boolean help;

  private Main() {}

  /**
   * Runs one command and exits with its status.
   *
   * @param args the command and its options
   */
  public static void main(String[] args) {
    System.setProperty("java.util.logging.SimpleFormatter.format", "offgrid-spark: %5$s%n");
    int status = run(System.out, System.err, args);
    if (SparkSession.getDefaultSession().isDefined()) {
      SparkSession.getDefaultSession().get().stop();
    }
    System.exit(status);
  }

  /** Runs one command, on the default Spark session if there is one, and returns its status. */
  static int run(PrintStream out, PrintStream err, String... args) {
    CommandLine root =
        new CommandLine(new Main())
            .setExpandAtFiles(false)
            .setCaseInsensitiveEnumValuesAllowed(true);
    try {
      ParseResult parsed = root.parseArgs(args);
      CommandLine command =
          parsed.hasSubcommand() ? parsed.subcommand().commandSpec().commandLine() : root;
      if (root.isUsageHelpRequested() || command.isUsageHelpRequested()) {
        command.usage(out, CommandLine.Help.Ansi.OFF);
        return ExitStatus.DONE;
      }
      if (command.getCommand() instanceof Job job) {
        return job.execute(out, err);
      }
      throw new ParameterException(root, "name a command: adjoint, forward, inverse");
    } catch (Exception | OutOfMemoryError e) {
      return Failures.report(e, err);
    }
  }

  static void say(PrintStream err, String message) {
    err.println(MessageText.of("offgrid-spark", message));
  }
}
