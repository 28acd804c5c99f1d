package org.offgrid.cli;

import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.offgrid.cli.Converters.Counts;
import org.offgrid.cli.common.ExitStatus;
import org.offgrid.cli.plot.Figure;
import org.offgrid.io.NumericArray;
import org.offgrid.nfft.DensityWeights;
import org.offgrid.nfft.Nfft;
import org.offgrid.solve.Solution;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "weights",
    description = {
      "Find a weight for each point that makes up for uneven density.",
      "With them, 'adjoint --weights' undoes 'forward': roughly (pipe-menon) or to --tol (exact). If exact weights do not converge, the best are written and the exit status is 3."
    },
    footer = "  offgrid nfft weights --points xy.csv --modes 8,8 --out w.npy")
@SuppressWarnings("NullAway.Init") // picocli sets required options.
final class WeightsCommand extends PointsJob {
  enum Method {
    PIPE_MENON,
    EXACT;

    /** picocli accepts this spelling, and shows it. */
    @Override
    public String toString() {
      return this == EXACT ? "exact" : "pipe-menon";
    }
  }

  @Option(
      names = "--modes",
      required = true,
      paramLabel = "N0[,N1...]",
      order = 2,
      description = "Modes along each axis.")
  Counts counts;

  @Option(
      names = "--method",
      paramLabel = "NAME",
      order = 3,
      description =
          "pipe-menon (default), or exact, which needs at least (2 N0 - 1)(2 N1 - 1)... points.")
  Method method = Method.PIPE_MENON;

  @Option(
      names = "--iterations",
      paramLabel = "N",
      order = 4,
      converter = Converters.Positive.class,
      description = "The steps to take (pipe-menon: 30), or the most (exact: 2000).")
  @Nullable Integer iterations;

  @Mixin PeriodOption period = new PeriodOption();
  @Mixin PrecisionOptions options = new PrecisionOptions();

  @Override
  int run(Context context, Inputs inputs, Points points) throws IOException {
    Nfft.Builder transform =
        Nfft.modes(counts.along(points, "--modes"))
            .points(points.axes())
            .period(period.along(points));
    if (tolerance != null) {
      transform.tolerance(tolerance);
    }
    Messages messages = context.messages();
    if (method == Method.PIPE_MENON) {
      write(
          context,
          points,
          messages.timed(
              "iterating",
              () ->
                  iterations == null
                      ? DensityWeights.pipeMenon(context.engine(), transform)
                      : DensityWeights.pipeMenon(context.engine(), transform, iterations)));
      return ExitStatus.DONE;
    }
    Solution solution =
        messages.timed(
            "solving",
            () ->
                iterations == null
                    ? DensityWeights.exact(context.engine(), transform)
                    : DensityWeights.exact(context.engine(), transform, iterations));
    write(context, points, solution.coefficients());
    return SolverOptions.report(
        messages,
        solution,
        "Raise --iterations or --tol, use fewer modes, or use --method pipe-menon");
  }

  private void write(Context context, Points points, double[] weights) throws IOException {
    NumericArray result = new Packing(false, false, false, options.precision).unpack(weights);
    context
        .outputs()
        .write(
            result, () -> Figures.atPoints("Density weights", Figure.COORDINATES, points, result));
  }
}
