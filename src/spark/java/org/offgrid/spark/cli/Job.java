package org.offgrid.spark.cli;

import java.io.IOException;
import java.io.PrintStream;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import org.offgrid.cli.common.NumberText;
import org.offgrid.internal.check.Arguments;
import org.offgrid.nfft.ModeOrder;
import org.offgrid.spark.SparkNfft;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;

/** What the commands share: the points, the transform's settings and the Spark session. */
@SuppressWarnings("NullAway.Init") // picocli sets required options.
abstract class Job {
  @Option(
      names = "--points",
      required = true,
      paramLabel = "TABLE:X[,Y...]",
      description = "A Parquet file or folder, and its coordinates by name or number.")
  String points;

  @Option(
      names = "--period",
      split = ",",
      paramLabel = "P",
      converter = Period.class,
      description = "One for all axes, or one for each. Default: 2pi.")
  double @Nullable [] periods;

  @Option(
      names = "--sign",
      paramLabel = "-1|+1",
      description = "Of the forward transform's exponent. Default: -1.")
  int sign = -1;

  @Option(names = "--mode-order", paramLabel = "centered|fft", description = "Default: centered.")
  ModeOrder order = ModeOrder.CENTERED;

  @Option(
      names = "--tol",
      paramLabel = "T",
      description = "The relative error to aim for. Default: 1e-9.")
  double tolerance = 1e-9;

  @Option(
      names = "--master",
      paramLabel = "URL",
      description = "A cluster's master. Default: this machine alone.")
  @Nullable String master;

  @Option(
      names = "--conf",
      paramLabel = "KEY=VALUE",
      description = "A Spark setting. Repeat it for more.")
  Map<String, String> settings = new LinkedHashMap<>();

  @Option(
      names = "--threads",
      paramLabel = "N",
      description = "Without --master: the tasks to run at once. Default: one for each core.")
  @Nullable Integer threads;

  @Option(names = "--verbose", description = "Show Spark's log and the time taken.")
  boolean verbose;

  /** Does the work, and returns the exit status. */
  abstract int run(PrintStream out, PrintStream err) throws IOException;

  final int execute(PrintStream out, PrintStream err) throws IOException {
    long start = System.nanoTime();
    int status = run(out, err);
    if (verbose) {
      Main.say(err, String.format(Locale.ROOT, "took %.1f s", (System.nanoTime() - start) / 1e9));
    }
    return status;
  }

  /** Checks the settings, which needs no session. */
  final SparkNfft.Builder builder(int[] modes) {
    SparkNfft.Builder builder =
        SparkNfft.modes(modes).sign(sign).modeOrder(order).tolerance(tolerance);
    return periods == null ? builder : builder.period(periods);
  }

  /** Starts Spark, and opens the table of the points. */
  final Table open() throws IOException {
    SparkSession.Builder session = SparkSession.builder().appName("offgrid-spark");
    settings.forEach(session::config);
    if (threads != null && master != null) {
      throw new IllegalArgumentException(
          "--threads is for this machine alone; with --master, give --conf spark.task.cpus=N");
    } else if (threads != null) {
      session.master("local[" + Arguments.atLeast(1, threads, "--threads") + "]");
    } else if (master != null) {
      session.master(master);
    }
    return new Table(session.getOrCreate(), points);
  }

  /** A number, or a multiple of pi. */
  static final class Period implements ITypeConverter<Double> {
    @Override
    public Double convert(String text) {
      return NumberText.period(text);
    }
  }
}
