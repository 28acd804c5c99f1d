package org.offgrid.cli;

import java.io.IOException;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.offgrid.Precision;
import org.offgrid.cli.Converters.Counts;
import org.offgrid.io.NumericArray;
import org.offgrid.nfft.Nfft;
import org.offgrid.solve.LeastSquares;
import org.offgrid.solve.Solution;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "inverse",
    description = {
      "Find the coefficients whose forward transform fits the values best.",
      "By default this is plain least squares, solved to --tol. If that is not reached, the best result is written and the exit status is 3."
    },
    footer = "  offgrid nfft inverse --points xy.csv --values c.csv --modes 8,8 --out F.npy")
@SuppressWarnings("NullAway.Init") // picocli sets required options.
final class InverseCommand extends PointsJob {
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
      order = 14,
      description = "cgnr (default), or cgne for fewer points than modes.")
  LeastSquares.@Nullable Method method;

  @Mixin SolverOptions solver = new SolverOptions();
  @Mixin NfftOptions options = new NfftOptions();

  @Override
  int run(Context context, Inputs inputs, Points points) throws IOException {
    int[] modes = counts.along(points, "--modes");
    double[] values = Numbers.interleaved(inputs.values(solver.values).single(points));
    double[] weights = solver.weights == null ? null : inputs.weights(solver.weights, points);
    Solution solution;
    try (Nfft plan = options.plan(context, points, modes, Values.NO_BATCH, tolerance)) {
      LeastSquares problem = problem(plan, modes, weights).progress(context.messages());
      solution = context.messages().timed("solving", () -> problem.solve(values));
    }
    NumericArray exact = NumericArray.complex(solution.coefficients(), modes);
    NumericArray result =
        options.precision == Precision.FLOAT ? NumericArray.complex(exact.floats(), modes) : exact;
    context
        .outputs()
        .write(result, () -> Figures.ofModes("Inverse NFFT", modes, options.modeOrder, result));
    String outcome =
        String.format(
            Locale.ROOT,
            "%d iterations, relative residual %.3g (of the normal equations: %.3g)",
            solution.iterations(),
            solution.residual(),
            solution.normalResidual());
    if (solution.converged()) {
      context.messages().say(outcome);
      return Failure.NONE;
    }
    context
        .messages()
        .say(
            "not converged: "
                + outcome
                + "; the best result is written. Raise --max-iterations or --tol, use fewer modes or less damping, or regularise with --stop");
    return Failure.NOT_CONVERGED;
  }

  private LeastSquares problem(Nfft plan, int[] modes, double @Nullable [] weights) {
    LeastSquares problem = LeastSquares.of(plan);
    if (weights != null) {
      problem = problem.weights(weights);
    }
    if (solver.damping != null) {
      problem = problem.damping(solver.damping.factors(options.modeOrder, modes));
    }
    if (solver.stop != null) {
      problem = problem.earlyStop(solver.stop);
    }
    if (solver.maxIterations != null) {
      problem = problem.maxIterations(solver.maxIterations);
    }
    if (method != null) {
      problem = problem.method(method);
    }
    return tolerance == null ? problem : problem.tolerance(tolerance);
  }
}
