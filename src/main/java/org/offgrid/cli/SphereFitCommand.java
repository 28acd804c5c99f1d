package org.offgrid.cli;

import java.io.IOException;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import org.offgrid.cli.common.ExitStatus;
import org.offgrid.io.NumericArray;
import org.offgrid.sphere.FittedField;
import org.offgrid.sphere.RingGrid;
import org.offgrid.sphere.SphereFit;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "fit",
    description = {
      "Fit a smooth function to scattered data on the sphere, and evaluate it.",
      "Give either --targets or --grid. The modes and the stop are chosen from the data unless you set them."
    },
    footer = {
      "  offgrid sphere fit --points angles.csv --values c.csv \\",
      "      --grid cell-centered:90,180 --out map.npy --plot map.png"
    })
@SuppressWarnings("NullAway.Init") // picocli sets required options.
final class SphereFitCommand extends ReadingJob {
  @Option(
      names = "--points",
      required = true,
      paramLabel = "FILE",
      order = 0,
      description = SphereInputs.POINTS)
  InputFile pointsFile;

  @Option(
      names = "--targets",
      paramLabel = "FILE",
      order = 2,
      description = "Evaluate at these points, given in the same way.")
  @Nullable InputFile targetsFile;

  @Option(
      names = "--grid",
      paramLabel = "GRID",
      order = 3,
      converter = SphereInputs.Grid.class,
      description = "Evaluate on a grid: " + SphereInputs.GRIDS + ".")
  @Nullable RingGrid grid;

  @Option(
      names = "--modes",
      paramLabel = "N",
      order = 4,
      converter = Converters.Positive.class,
      description = "Modes along each axis of each of the two charts.")
  @Nullable Integer modes;

  @Option(
      names = "--high-pass",
      paramLabel = "N",
      order = 5,
      converter = Converters.Positive.class,
      description = "Give the fine detail alone: leave out the central N x N modes.")
  @Nullable Integer highPass;

  @Mixin SolverOptions solver = new SolverOptions();
  @Mixin SphereInputs reader = new SphereInputs();

  @Override
  int run(Context context, Inputs inputs) throws IOException {
    SphereSites targets = targets(context, inputs);
    SphereSites points = reader.points(context, inputs, pointsFile);
    NumericArray values = points.values(inputs, solver.values).array();
    Messages messages = context.messages();
    SphereFit fit = settings(inputs, points).progress(messages);
    FittedField whole =
        messages.timed(
            "fitting",
            () ->
                values.isComplex()
                    ? fit.fitComplex(context.engine(), values.doubles())
                    : fit.fit(context.engine(), values.doubles()));
    FittedField field = highPass == null ? whole : whole.highPass(highPass);
    messages.detail(field.toString());
    OptionalDouble leftOut = field.rmsPredictionError();
    messages.say(
        String.format(
            Locale.ROOT,
            "RMS misfit %.4g at %d points after %d iterations"
                + (leftOut.isPresent() ? "; %.4g at points left out of trial fits" : ""),
            field.rmsResidual(),
            points.count(),
            field.iterations(),
            leftOut.orElse(0)));
    NumericArray result =
        Numbers.array(
            messages.timed("evaluating", () -> field.evaluate(targets.angles())),
            values.isComplex());
    String title = highPass == null ? "Fitted function" : "High-pass part of the fit";
    context.outputs().write(result, () -> SphereFigures.map(title, targets, result));
    return ExitStatus.DONE;
  }

  private SphereSites targets(Context context, Inputs inputs) throws IOException {
    if (targetsFile != null && grid == null) {
      return reader.points(context, inputs, targetsFile);
    }
    if (grid != null && targetsFile == null) {
      return new SphereSites(grid);
    }
    throw Failure.badInput(
        "give either --targets FILE or --grid GRID, to say where to evaluate the fit");
  }

  private SphereFit settings(Inputs inputs, SphereSites points) throws IOException {
    SphereFit fit = SphereFit.points(points.angles());
    if (solver.weights != null) {
      fit.weights(points.values(inputs, solver.weights).asWeights());
    }
    Optional.ofNullable(modes).ifPresent(fit::modes);
    Optional.ofNullable(solver.damping).ifPresent(fit::damping);
    Optional.ofNullable(solver.stop).ifPresent(fit::earlyStop);
    Optional.ofNullable(solver.maxIterations).ifPresent(fit::maxIterations);
    Optional.ofNullable(tolerance).ifPresent(fit::tolerance);
    return fit;
  }
}
