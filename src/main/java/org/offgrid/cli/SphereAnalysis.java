package org.offgrid.cli;

import org.jspecify.annotations.Nullable;
import org.offgrid.cli.common.ExitStatus;
import org.offgrid.solve.LeastSquares;
import org.offgrid.solve.Solution;
import org.offgrid.sphere.RingGrid;
import org.offgrid.sphere.SphereTransform;
import picocli.CommandLine.Option;

/**
 * Finds a map's coefficients: by quadrature on a grid, and by least squares at scattered points.
 */
final class SphereAnalysis {
  @Option(
      names = {"--iterations", "--max-iterations"},
      paramLabel = "N",
      order = 10,
      converter = Converters.NotNegative.class,
      description =
          "On a grid, the corrections after the quadrature (default 3, or 0 where it is exact). At points, the most steps of the solver (default 500).")
  @Nullable Integer iterations;

  private @Nullable Solution solution;

  double[] coefficients(
      Job.Context context, SphereMap map, int degree, @Nullable Double tolerance) {
    Messages messages = context.messages();
    RingGrid grid = map.sites().grid();
    double[] samples = map.values().doubles();
    map.sites().warnIfCoarse(messages, degree);
    SphereTransform plan = map.plan(context, degree, tolerance);
    if (grid != null) {
      Integer corrections = iterations;
      return messages.timed(
          "analysis",
          () -> corrections == null ? plan.analyze(samples) : plan.analyze(samples, corrections));
    }
    LeastSquares problem = SolverOptions.problem(messages, plan, iterations, tolerance);
    solution = messages.timed("solving", () -> problem.solve(samples));
    return solution.coefficients();
  }

  /** Says how the solver fared, if one ran, and returns the exit status. */
  int report(Messages messages) {
    return solution == null
        ? ExitStatus.DONE
        : SolverOptions.report(messages, solution, SolverOptions.LOWER_DEGREE);
  }
}
