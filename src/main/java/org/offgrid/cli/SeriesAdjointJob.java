package org.offgrid.cli;

import java.io.IOException;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.offgrid.Plan;
import org.offgrid.cli.common.ExitStatus;
import org.offgrid.io.NumericArray;
import picocli.CommandLine.Option;

/** What {@code so3 adjoint} and {@code ball adjoint} share. */
@SuppressWarnings("NullAway.Init") // picocli sets required options.
abstract class SeriesAdjointJob extends ReadingJob {
  @Option(
      names = "--values",
      required = true,
      paramLabel = "FILE",
      order = 1,
      description = "f: a real or complex number for each j.")
  InputFile valuesFile;

  @Option(
      names = "--weights",
      paramLabel = "FILE",
      order = 10,
      description = "Multiply each value by a real number first, such as a quadrature weight.")
  @Nullable InputFile weightsFile;

  abstract SeriesSites sites(Context context, Inputs inputs) throws IOException;

  /** The result's degree or bandlimit. */
  abstract int limit();

  @Override
  final int run(Context context, Inputs inputs) throws IOException {
    SeriesSites sites = sites(context, inputs);
    Values values = sites.values(inputs, valuesFile);
    if (weightsFile != null) {
      values = values.times(sites.values(inputs, weightsFile).asWeights());
    }
    NumericArray samples = values.array();
    Function<Plan, double[]> adjoint = plan -> plan.adjoint(samples.doubles());
    double[] coefficients =
        sites.apply(
            context, limit(), !samples.isComplex(), tolerance, "adjoint transform", adjoint);
    sites.write(context, "Adjoint", coefficients);
    return ExitStatus.DONE;
  }
}
