package org.offgrid.cli;

import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.offgrid.LinearOperator;
import org.offgrid.cli.common.ExitStatus;
import org.offgrid.nfft.Damping;
import org.offgrid.solve.EarlyStop;
import org.offgrid.solve.LeastSquares;
import org.offgrid.solve.Solution;
import picocli.CommandLine.Option;

/**
 * The options of every least-squares command. Each that is left out keeps the library's default.
 */
@SuppressWarnings("NullAway.Init") // picocli sets required options.
final class SolverOptions {
  static final String LOWER_DEGREE = "Raise --iterations or --tol, or lower --degree";

  @Option(
      names = "--values",
      required = true,
      paramLabel = "FILE",
      order = 1,
      description = "A real or complex value for each point.")
  InputFile values;

  @Option(
      names = "--weights",
      paramLabel = "FILE",
      order = 10,
      description = "A factor for each point's squared misfit.")
  @Nullable InputFile weights;

  @Option(
      names = "--damping",
      paramLabel = "KIND",
      order = 11,
      converter = Converters.DampingKind.class,
      description = "Favour low modes: none, bspline:ORDER or sobolev:ORDER[:CORNER].")
  @Nullable Damping damping;

  @Option(
      names = "--stop",
      paramLabel = "RULE",
      order = 12,
      converter = Converters.Stop.class,
      description =
          "Stop early, which smooths and counts as success: a step count, l-curve, cross-validation, residual:R or none.")
  @Nullable EarlyStop stop;

  @Option(
      names = "--max-iterations",
      paramLabel = "N",
      order = 13,
      converter = Converters.Positive.class,
      description = "Take no more steps than this, unless --stop is a step count.")
  @Nullable Integer maxIterations;

  /** Sets up plain least squares, with the library's default for each limit that is null. */
  static LeastSquares problem(
      Messages messages,
      LinearOperator plan,
      @Nullable Integer iterations,
      @Nullable Double tolerance) {
    LeastSquares problem = LeastSquares.of(plan).progress(messages);
    Optional.ofNullable(iterations).ifPresent(problem::maxIterations);
    Optional.ofNullable(tolerance).ifPresent(problem::tolerance);
    return problem;
  }

  /** Says how a solver fared, once its result is written, and returns the exit status. */
  static int report(Messages messages, Solution solution, String advice) {
    String outcome =
        String.format(
            Locale.ROOT,
            "%d iterations, relative residual %.3g (of the normal equations: %.3g)",
            solution.iterations(),
            solution.residual(),
            solution.normalResidual());
    if (solution.converged()) {
      messages.say(outcome);
      return ExitStatus.DONE;
    }
    messages.say("not converged: " + outcome + "; the best result is written. " + advice);
    return ExitStatus.NOT_CONVERGED;
  }
}
