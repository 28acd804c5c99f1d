package org.offgrid.cli;

import java.io.IOException;
import java.util.function.Function;
import org.offgrid.Plan;
import org.offgrid.cli.common.ExitStatus;
import org.offgrid.io.NumericArray;
import picocli.CommandLine.Option;

/** What {@code so3 synthesize} and {@code ball synthesize} share. */
@SuppressWarnings("NullAway.Init") // picocli sets required options.
abstract class SeriesSynthesisJob extends ReadingJob {
  @Option(
      names = "--coefficients",
      required = true,
      paramLabel = "FILE",
      order = 0,
      description = "c: one list of real or complex numbers, in the order given above.")
  InputFile coefficientsFile;

  @Option(names = "--real", order = 10, description = "Give the real part alone.")
  boolean real;

  abstract SeriesSites sites(Context context, Inputs inputs) throws IOException;

  @Override
  final int run(Context context, Inputs inputs) throws IOException {
    SeriesSites sites = sites(context, inputs);
    double[] coefficients = sites.series.read(inputs, coefficientsFile);
    int limit = sites.series.limit(coefficients.length / 2);
    Function<Plan, double[]> forward = plan -> plan.forward(coefficients);
    double[] values = sites.apply(context, limit, real, tolerance, "forward transform", forward);
    NumericArray result = Numbers.array(values, !real, sites.shape());
    context
        .outputs()
        .write(result, () -> sites.figure("Series of " + sites.series.upTo(limit), result));
    return ExitStatus.DONE;
  }
}
