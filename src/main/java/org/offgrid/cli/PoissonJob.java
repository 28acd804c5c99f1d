package org.offgrid.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.offgrid.cli.Converters.Counts;
import org.offgrid.cli.common.ExitStatus;
import org.offgrid.cli.common.NumberText;
import org.offgrid.cli.plot.Figure;
import org.offgrid.cli.plot.PoissonSlices;
import org.offgrid.io.NumericArray;
import org.offgrid.io.internal.Shapes;
import org.offgrid.pde.PoissonSolution;
import picocli.CommandLine.Option;

/** What the Poisson solvers share: f and g, where u is wanted, the plot and the report. */
@SuppressWarnings("NullAway.Init") // picocli sets required options.
abstract class PoissonJob extends ReadingJob {
  private static final String TITLE = "Solution of Poisson's equation";

  /** A problem whose files have been read and checked. */
  interface Problem {
    PoissonSolution solve();

    /** Returns u where f was given. */
    NumericArray values(PoissonSolution solution);

    Figure figure(String title, PoissonSolution solution, NumericArray values);

    /** What to do if the solver does not converge. */
    String advice();
  }

  @Option(
      names = "--source",
      required = true,
      paramLabel = "FILE|F",
      order = 10,
      description = "f in -laplace(u) = f: a value for each point or node, or one number for all.")
  InputFile source;

  @Option(
      names = "--boundary-values",
      paramLabel = "FILE|G",
      order = 11,
      description = "u on the boundary, in the same way. Default: 0.")
  @Nullable InputFile boundaryValues;

  @Option(
      names = "--targets",
      paramLabel = "FILE",
      order = 12,
      description = "Give u at these points, and not where f is given.")
  @Nullable InputFile targetsFile;

  @Option(
      names = "--grid",
      paramLabel = "N0,N1,N2",
      order = 13,
      description = "Or give u on an even grid over the bounding box, end points included.")
  @Nullable Counts grid;

  @Option(
      names = "--max-iterations",
      paramLabel = "N",
      order = 30,
      converter = Converters.Positive.class,
      description = "Give up after this many steps.")
  @Nullable Integer maxIterations;

  abstract Problem read(Context context, Inputs inputs) throws IOException;

  @Override
  final int run(Context context, Inputs inputs) throws IOException {
    if (targetsFile != null && grid != null) {
      throw Failure.badInput("give --targets or --grid, but not both");
    }
    int[] counts = grid == null ? null : grid.of(3, "--grid");
    if (counts != null) {
      Shapes.requireRoom("--grid " + grid, 4 * Shapes.count(counts), Double.BYTES);
    }
    Points targets = targetsFile == null ? null : inSpace(inputs, targetsFile);
    Problem problem = read(context, inputs);
    Messages messages = context.messages();
    PoissonSolution u = messages.timed("solving", problem::solve);
    messages.detail(u.toString());
    if (targets != null) {
      NumericArray result = NumericArray.real(u.evaluate(targets.axes()));
      context.outputs().write(result, () -> dots(TITLE, targets, result));
    } else if (counts != null) {
      NumericArray result = NumericArray.real(u.evaluateGrid(counts), counts);
      context.outputs().write(result, () -> PoissonSlices.of(TITLE, u, counts, result.doubles()));
    } else {
      NumericArray result = problem.values(u);
      context.outputs().write(result, () -> problem.figure(TITLE, u, result));
    }
    String outcome =
        String.format(
            Locale.ROOT, "%d iterations, relative residual %.3g", u.iterations(), u.residual());
    if (u.converged()) {
      messages.say(outcome);
      return ExitStatus.DONE;
    }
    messages.say("not converged: " + outcome + "; the best result is written. " + problem.advice());
    return ExitStatus.NOT_CONVERGED;
  }

  static Figure dots(String title, Points points, NumericArray values) {
    return Figure.inVolume(title, "u", Figure.COORDINATES, points.axes(), values.doubles());
  }

  static Points inSpace(Inputs inputs, InputFile file) throws IOException {
    Points points = inputs.points(file);
    if (points.dimensions() != 3 || points.count() == 0) {
      throw Failure.badInput(
          file
              + ": needs rows of x, y and z, but has "
              + (points.count() == 0 ? "none" : "points in " + points.dimensions() + "-D"));
    }
    return points;
  }

  /** Returns the numbers that stand in place of a file's name; none if it is a file's name. */
  static double[] typed(Context context, InputFile file) {
    String name = String.valueOf(file.path().getFileName());
    double[] numbers = Arrays.stream(name.split(",", -1)).mapToDouble(NumberText::number).toArray();
    boolean typed =
        !Files.exists(file.path())
            && file.columns().isEmpty()
            && file.path().equals(context.surroundings().folder().resolve(name))
            && Arrays.stream(numbers).allMatch(Double::isFinite);
    return typed ? numbers : new double[0];
  }

  /**
   * Reads a real array of a given shape, or fills one with a typed number, or else with 0.
   *
   * @param because why that shape is expected
   */
  static double[] field(
      Context context, Inputs inputs, @Nullable InputFile file, int[] shape, String because)
      throws IOException {
    double[] typed = file == null ? new double[1] : typed(context, file);
    if (file == null || typed.length == 1) {
      double[] values =
          new double[Shapes.requireRoom("the problem", Shapes.count(shape), Double.BYTES)];
      Arrays.fill(values, typed[0]);
      return values;
    }
    Values values = inputs.values(file);
    values.layout().requireSingle(Shapes.widen(shape), because);
    return Numbers.ifReal(values.array())
        .orElseThrow(() -> Failure.badInput(file + ": the values must be real, in one column"))
        .doubles();
  }
}
