package org.offgrid.cli;

import java.io.IOException;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.offgrid.cli.Converters.Counts;
import org.offgrid.cli.Converters.Periods;
import org.offgrid.cli.common.ExitStatus;
import org.offgrid.cli.plot.Axis;
import org.offgrid.cli.plot.Figure;
import org.offgrid.fit.FittedFunction;
import org.offgrid.fit.ScatteredFit;
import org.offgrid.io.NumericArray;
import org.offgrid.io.internal.Shapes;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "fit",
    description = {
      "Fit a smooth function to scattered data, and evaluate it.",
      "Points are in your own units. Give either --targets or --grid. The modes, the damping and the stop are chosen from the data unless you set them."
    },
    footer = {
      "  offgrid fit --points survey.csv:x,y --values survey.csv:height \\",
      "      --grid 200,200 --out heights.npy --plot heights.png"
    })
final class FitCommand extends PointsJob {
  private static final String TITLE = "Fitted function";

  /** How far a fit continues beyond the data, as a share of their width. */
  private static final double NEAR = 1.0 / 16;

  @Option(
      names = "--targets",
      paramLabel = "FILE",
      order = 2,
      description = "Evaluate at these points.")
  @Nullable InputFile targetsFile;

  @Option(
      names = "--grid",
      paramLabel = "N0[,N1...]",
      order = 3,
      description = "Evaluate on a grid over the points' bounding box, end points included.")
  @Nullable Counts grid;

  @Option(
      names = "--modes",
      paramLabel = "N0[,N1...]",
      order = 4,
      description = "Modes along each axis.")
  @Nullable Counts modes;

  @Option(
      names = "--period",
      paramLabel = "P[,P...]",
      order = 5,
      description =
          "Only for data that repeat: one period for all axes, or one for each, such as 360 or 2pi.")
  @Nullable Periods period;

  @Mixin SolverOptions solver = new SolverOptions();

  @Override
  int run(Context context, Inputs inputs, Points points) throws IOException {
    NumericArray values = inputs.values(solver.values).single(points);
    if (targetsFile != null && grid == null) {
      Points targets = inputs.points(targetsFile);
      points.requireDimensions(targets.dimensions(), targetsFile.toString());
      FittedFunction function = fit(context, inputs, points, values);
      warnOfFarTargets(context.messages(), function, targets);
      NumericArray result =
          like(
              values,
              context.messages().timed("evaluating", () -> function.evaluate(targets.axes())),
              targets.count());
      context
          .outputs()
          .write(result, () -> Figures.atPoints(TITLE, names(points), targets, result));
    } else if (grid != null && targetsFile == null) {
      int[] counts = grid.along(points, "--grid");
      Shapes.requireRoom(
          "--grid " + grid, Shapes.count(counts) * (values.isComplex() ? 2 : 1), Double.BYTES);
      FittedFunction function = fit(context, inputs, points, values);
      NumericArray result =
          like(
              values,
              context.messages().timed("evaluating", () -> function.evaluateGrid(counts)),
              counts);
      context.outputs().write(result, () -> gridFigure(function, points, values, result));
    } else {
      throw Failure.badInput(
          "give either --targets FILE or --grid N0,N1, to say where to evaluate the fit");
    }
    return ExitStatus.DONE;
  }

  private FittedFunction fit(Context context, Inputs inputs, Points points, NumericArray values)
      throws IOException {
    ScatteredFit fit = settings(inputs, points).progress(context.messages());
    FittedFunction function =
        context
            .messages()
            .timed(
                "fitting",
                () ->
                    values.isComplex()
                        ? fit.fitComplex(context.engine(), values.doubles())
                        : fit.fit(context.engine(), values.doubles()));
    context.messages().detail(function.toString());
    String outcome =
        String.format(
            Locale.ROOT,
            "RMS misfit %.4g at %d points after %d iterations",
            function.rmsResidual(),
            points.count(),
            function.iterations());
    OptionalDouble leftOut = function.rmsPredictionError();
    if (leftOut.isPresent()) {
      outcome +=
          String.format(
              Locale.ROOT, "; %.4g at points left out of trial fits", leftOut.getAsDouble());
    }
    context.messages().say(outcome);
    return function;
  }

  private ScatteredFit settings(Inputs inputs, Points points) throws IOException {
    ScatteredFit fit = ScatteredFit.points(points.axes());
    if (modes != null) {
      fit = fit.modes(modes.along(points, "--modes"));
    }
    if (period != null) {
      fit = fit.period(period.along(points));
    }
    if (solver.weights != null) {
      fit = fit.weights(inputs.weights(solver.weights, points));
    }
    if (solver.damping != null) {
      fit = fit.damping(solver.damping);
    }
    if (solver.stop != null) {
      fit = fit.earlyStop(solver.stop);
    }
    if (solver.maxIterations != null) {
      fit = fit.maxIterations(solver.maxIterations);
    }
    return tolerance == null ? fit : fit.tolerance(tolerance);
  }

  /** Far targets mostly come from swapped columns or other units, and their values mean nothing. */
  private void warnOfFarTargets(Messages messages, FittedFunction function, Points targets) {
    BitSet far = new BitSet();
    for (int axis = 0; period == null && axis < targets.dimensions(); axis++) {
      double margin = NEAR * (function.upper(axis) - function.lower(axis));
      double[] coordinates = targets.axes()[axis];
      for (int j = 0; j < coordinates.length; j++) {
        if (coordinates[j] < function.lower(axis) - margin
            || coordinates[j] > function.upper(axis) + margin) {
          far.set(j);
        }
      }
    }
    if (!far.isEmpty()) {
      messages.say(
          "warning: "
              + far.cardinality()
              + " of "
              + targets.count()
              + " targets lie well outside the points' bounding box, where the fit says nothing; the first is number "
              + (far.nextSetBit(0) + 1));
    }
  }

  private static NumericArray like(NumericArray values, double[] numbers, int... shape) {
    return Numbers.array(numbers, values.isComplex(), shape);
  }

  private Figure gridFigure(
      FittedFunction function, Points points, NumericArray values, NumericArray result) {
    List<String> names = names(points);
    List<Axis> axes =
        IntStream.range(0, points.dimensions())
            .mapToObj(a -> new Axis(names.get(a), function.lower(a), function.upper(a), false))
            .toList();
    return Figures.onGrid(TITLE, axes, result)
        .withData(points.axes()[0], Numbers.plottable(values, points.count()));
  }

  /** Columns that were picked by name lend their names to the plot's axes. */
  private List<String> names(Points points) {
    List<String> picked = pointsFile.columns();
    boolean named =
        picked.size() == points.dimensions()
            && picked.stream().noneMatch(name -> name.matches("\\s*\\d+\\s*"));
    return named ? picked : Figure.COORDINATES;
  }
}
