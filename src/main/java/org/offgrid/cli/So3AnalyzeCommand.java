package org.offgrid.cli;

import java.io.IOException;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.offgrid.Plan;
import org.offgrid.cli.common.ExitStatus;
import org.offgrid.io.NumericArray;
import org.offgrid.rotation.Wigner;
import org.offgrid.solve.LeastSquares;
import org.offgrid.solve.Solution;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "analyze",
    description = {
      "Find the Wigner coefficients of a function from its values.",
      "On a grid this is exact. At scattered rotations it is least squares, solved to --tol; if that is not reached, the best result is written and the exit status is 3."
    },
    footer = "  offgrid so3 analyze --rotations euler.csv --values c.csv --degree 3")
@SuppressWarnings("NullAway.Init") // picocli sets required options.
final class So3AnalyzeCommand extends ReadingJob {
  @Option(
      names = "--values",
      required = true,
      paramLabel = "FILE",
      order = 1,
      description = "A real or complex value for each rotation.")
  InputFile valuesFile;

  @Option(
      names = "--degree",
      paramLabel = "B",
      order = 4,
      converter = Converters.NotNegative.class,
      description = "The highest degree to find. With --grid it is at most G, and G by default.")
  @Nullable Integer degree;

  @Option(
      names = "--max-iterations",
      paramLabel = "N",
      order = 10,
      converter = Converters.Positive.class,
      description = "With --rotations: the most steps of the solver. Default: 500.")
  @Nullable Integer iterations;

  @Mixin RotationSites.Options where = new RotationSites.Options();

  @Override
  int run(Context context, Inputs inputs) throws IOException {
    RotationSites sites = where.sites(context, inputs);
    if (where.grid != null) {
      int limit = Series.WIGNER.within(where.grid, degree);
      sites.analyze(context, sites.values(inputs, valuesFile).array(), limit, tolerance);
      return ExitStatus.DONE;
    }
    if (degree == null) {
      throw Failure.badInput("--rotations needs --degree, the highest degree to find");
    }
    return solve(context, sites, sites.values(inputs, valuesFile).array(), degree);
  }

  private int solve(Context context, RotationSites sites, NumericArray samples, int highest)
      throws IOException {
    Messages messages = context.messages();
    boolean determined = Wigner.count(highest) <= sites.count();
    if (!determined) {
      messages.say(
          "warning: " + sites + ", too few to determine the coefficients up to degree " + highest);
    }
    Function<Plan, Solution> solver =
        plan -> {
          LeastSquares problem = SolverOptions.problem(messages, plan, iterations, tolerance);
          if (determined) {
            problem.damping(unitNorms(highest));
          }
          return problem.solve(samples.doubles());
        };
    Solution solution =
        sites.apply(context, highest, !samples.isComplex(), tolerance, "solving", solver);
    sites.write(context, "Analysis", solution.coefficients());
    return SolverOptions.report(messages, solution, SolverOptions.LOWER_DEGREE);
  }

  /** Scaling each function to norm 1 saves steps, and leaves a unique solution as it is. */
  private static double[] unitNorms(int degree) {
    return IntStream.rangeClosed(0, degree)
        .map(l -> 2 * l + 1)
        .flatMap(size -> IntStream.range(0, size * size).map(i -> size))
        .mapToDouble(Math::sqrt)
        .toArray();
  }
}
