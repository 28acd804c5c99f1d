package org.offgrid.cli;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.offgrid.cli.common.ExitStatus;
import org.offgrid.cli.plot.Figure;
import org.offgrid.cli.plot.TransportFigure;
import org.offgrid.io.NumericArray;
import org.offgrid.io.internal.Shapes;
import org.offgrid.pde.Transport;
import org.offgrid.pde.TransportDiagnostics;
import org.offgrid.pde.TransportFilter;
import org.offgrid.pde.TransportMesh;
import org.offgrid.sphere.SphereTransform;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "transport",
    description = {
      "Follow radiation through a 2-D medium, by the filtered P_N equations.",
      "The result is the scalar flux in each cell, or the angular flux at --targets. A MAP is a number, or a file with a row for each x and a column for each y; on a finer --grid, each entry covers a block of cells. Particles have the speed 1. --device and --tol concern only the spherical transforms."
    },
    footer = {
      "  offgrid transport --domain 0,7,0,7 --grid 70,70 --degree 7 --time 2.8 \\",
      "      --absorption absorbers.csv --scattering 1 --source lamp.csv \\",
      "      --filter exponential:4:20 --out flux.npy"
    })
final class TransportCommand extends ReadingJob {
  /** A negative flux below this share of the peak goes without a warning. */
  private static final double SLIGHT = 1e-3;

  @Option(
      names = "--degree",
      required = true,
      paramLabel = "N",
      order = 1,
      converter = Converters.Positive.class,
      description = "Highest degree of the harmonics in direction; try 7. The cost grows as N^2.")
  int degree;

  @Option(
      names = "--time",
      required = true,
      paramLabel = "T",
      order = 2,
      converter = Converters.Length.class,
      description = "When to stop, in the unit of length.")
  double time;

  @Mixin TransportProblem problem = new TransportProblem();

  @Option(
      names = "--filter",
      paramLabel = "KIND",
      order = 22,
      converter = TransportConverters.Filter.class,
      description =
          "none (default), exponential:ORDER:OPACITY or spline:OPACITY. It damps ringing; the opacity is that of degree N.")
  TransportFilter filter = TransportFilter.none();

  @Option(
      names = "--max-step",
      paramLabel = "DT",
      order = 23,
      converter = Converters.Length.class,
      description = "Take no longer time steps than this. Default: the longest stable ones.")
  @Nullable Double maxStep;

  @Option(
      names = "--frames",
      paramLabel = "K",
      order = 24,
      converter = Converters.Positive.class,
      description = "Give results at K evenly spaced times up to T, along a leading axis.")
  @Nullable Integer frames;

  @Option(
      names = "--targets",
      paramLabel = "FILE",
      order = 25,
      description = "Rows of x and y. The result is then the angular flux, with a row for each.")
  @Nullable InputFile targetsFile;

  @Option(
      names = "--directions",
      paramLabel = "FILE",
      order = 26,
      description = "The angular flux's columns: " + SphereInputs.POINTS)
  @Nullable InputFile directionsFile;

  @Mixin SphereInputs sphere = new SphereInputs();

  @Option(
      names = "--reference-degree",
      paramLabel = "M",
      order = 31,
      converter = Converters.Positive.class,
      description = "Also solve at this higher degree, unfiltered, and report the errors at T.")
  @Nullable Integer referenceDegree;

  @Override
  int run(Context context, Inputs inputs) throws IOException {
    if ((targetsFile == null) != (directionsFile == null)) {
      throw Failure.badInput("the angular flux needs both --targets and --directions");
    }
    int highest = referenceDegree == null ? degree : referenceDegree;
    if (referenceDegree != null && highest <= degree) {
      throw Failure.badInput(
          "--reference-degree must be above --degree, and best three times that or more");
    }
    TransportProblem.Posed posed = problem.read(context, inputs, highest);
    TransportMesh mesh = posed.mesh();
    Transport.Builder builder = posed.builder().threads(threads());
    if (maxStep != null) {
      builder.maxStep(maxStep);
    }
    double[][] targets = targetsFile == null ? null : targets(inputs.points(targetsFile), mesh);
    SphereSites directions =
        directionsFile == null ? null : sphere.points(context, inputs, directionsFile);

    // Both solvers start first, so that a lack of memory shows before the work.
    Transport solver = builder.degree(degree).filter(filter).start(time / frameCount());
    Transport reference =
        referenceDegree == null
            ? null
            : builder.degree(highest).filter(TransportFilter.none()).start(time / frameCount());
    context.messages().detail(solver.toString());
    if (targets == null || directions == null) {
      writeScalarFlux(context, solver, mesh);
    } else {
      writeAngularFlux(context, solver, targets, directions);
    }
    reportFlux(context.messages(), solver);
    if (reference != null) {
      advance(context.messages(), "reference", reference, frame -> {});
      reportErrors(context.messages(), solver, reference, highest);
    }
    return ExitStatus.DONE;
  }

  private int frameCount() {
    return frames == null ? 1 : frames;
  }

  private void writeScalarFlux(Context context, Transport solver, TransportMesh mesh)
      throws IOException {
    NumericArray result =
        collect(context, solver, mesh.cellsX(), mesh.cellsY(), solver::scalarFlux);
    context
        .outputs()
        .write(
            result,
            () ->
                TransportFigure.of(
                    "Scalar flux at t = " + time,
                    mesh,
                    List.of("P" + degree),
                    List.of(solver.scalarFlux())));
  }

  private void writeAngularFlux(
      Context context, Transport solver, double[][] targets, SphereSites directions)
      throws IOException {
    int count = directions.count();
    SphereTransform plan = directions.plan(context, degree, true, tolerance);
    IntFunction<double[]> atTarget =
        p ->
            plan.forward(
                solver.harmonics(new double[] {targets[0][p]}, new double[] {targets[1][p]}));
    NumericArray result =
        collect(
            context,
            solver,
            targets[0].length,
            count,
            () ->
                IntStream.range(0, targets[0].length)
                    .mapToObj(atTarget)
                    .flatMapToDouble(Arrays::stream)
                    .toArray());
    context
        .outputs()
        .write(
            result,
            () ->
                Figure.onSphere(
                    "Angular flux at x = %s, y = %s, t = %s"
                        .formatted(targets[0][0], targets[1][0], time),
                    "angular flux",
                    directions.angles(),
                    atTarget.apply(0)));
  }

  /** Runs the solver, and stacks a table from the end of each frame. */
  private NumericArray collect(
      Context context, Transport solver, int rows, int columns, Supplier<double[]> table) {
    double[] all =
        new double
            [Shapes.requireRoom(
                "the result", (double) frameCount() * rows * columns, Double.BYTES)];
    int size = rows * columns;
    advance(
        context.messages(),
        "stepping",
        solver,
        frame -> System.arraycopy(table.get(), 0, all, frame * size, size));
    return NumericArray.real(
        all, Values.shape(frames == null ? Values.NO_BATCH : frames, rows, columns));
  }

  private void advance(Messages messages, String stage, Transport solver, IntConsumer afterFrame) {
    messages.timed(
        stage,
        () -> {
          for (int frame = 0; frame < frameCount(); frame++) {
            solver.advance(
                (name, done, total) ->
                    messages.report(stage, solver.steps(), total * frameCount()));
            afterFrame.accept(frame);
          }
          return solver;
        });
  }

  private static double[][] targets(Points points, TransportMesh mesh) {
    points.requireDimensions(2, "the domain");
    double[][] axes = points.axes();
    if (points.count() == 0) {
      throw Failure.badInput(points.toString());
    }
    for (int p = 0; p < points.count(); p++) {
      double x = axes[0][p];
      double y = axes[1][p];
      if (x < mesh.minX() || x > mesh.maxX() || y < mesh.minY() || y > mesh.maxY()) {
        throw Failure.badInput(
            "%s: point number %s, (%s, %s), is outside --domain"
                .formatted(points.file, p + 1, x, y));
      }
    }
    return axes;
  }

  private static void reportFlux(Messages messages, Transport solver) {
    messages.detail(
        String.format(
            Locale.ROOT,
            "after %d steps, the domain holds %.9g particles",
            solver.steps(),
            TransportDiagnostics.mass(solver)));
    var range = Arrays.stream(solver.scalarFlux()).summaryStatistics();
    if (range.getMin() < -SLIGHT * range.getMax()) {
      messages.say(
          String.format(
              Locale.ROOT,
              "warning: the scalar flux falls to %.3g, against a peak of %.3g; a higher --degree, a stronger --filter or a finer --grid lessens that",
              range.getMin(),
              range.getMax()));
    }
  }

  private static void reportErrors(
      Messages messages, Transport solver, Transport reference, int degree) {
    messages.say(
        String.format(
            Locale.ROOT,
            "against P%d, whose angular flux has the norm %.4g: total error %.4g, projected error %.4g",
            degree,
            TransportDiagnostics.norm(reference),
            TransportDiagnostics.totalError(solver, reference),
            TransportDiagnostics.projectedError(solver, reference)));
  }
}
