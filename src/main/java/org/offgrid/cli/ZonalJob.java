package org.offgrid.cli;

import java.io.IOException;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.offgrid.cli.common.ExitStatus;
import org.offgrid.io.NumericArray;
import org.offgrid.sphere.RingGrid;
import org.offgrid.sphere.Symbol;
import org.offgrid.sphere.ZonalConvolution;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** What {@code sphere convolve} and {@code sphere deconvolve} share. */
abstract class ZonalJob extends ReadingJob {
  enum Named {
    FUNK_RADON,
    COSINE;

    /** picocli accepts this spelling too. */
    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
  }

  @Option(
      names = "--degree",
      required = true,
      paramLabel = "L",
      order = 4,
      converter = Converters.NotNegative.class,
      description = "The highest degree.")
  int degree;

  @Option(
      names = "--symbol",
      paramLabel = "NAME",
      order = 5,
      description = "funk-radon (means over great circles) or cosine (the kernel |t|).")
  @Nullable Named named;

  @Option(
      names = "--factors",
      paramLabel = "FILE",
      order = 6,
      description = "In place of --symbol: a real factor for each degree from 0 to L.")
  @Nullable InputFile factorsFile;

  @Option(
      names = "--weights",
      paramLabel = "FILE",
      order = 7,
      description = "The quadrature weights of --points, as from 'sphere weights'.")
  @Nullable InputFile weightsFile;

  @Option(
      names = "--targets",
      paramLabel = "FILE",
      order = 8,
      description = "The points of the result. Default: those of the values.")
  @Nullable InputFile targetsFile;

  @Option(
      names = "--to-grid",
      paramLabel = "GRID",
      order = 9,
      converter = SphereInputs.Grid.class,
      description = "In place of --targets: a grid, named as for --grid.")
  @Nullable RingGrid targetGrid;

  @Mixin SphereInputs.Maps source = new SphereInputs.Maps();

  /** Returns what to apply to samples with these weights, given the operator that is named. */
  abstract Symbol applied(Symbol operator, double[] weights, Messages messages);

  /** Tells whether the sum stands for an integral, which the samples must resolve. */
  boolean isQuadrature() {
    return true;
  }

  /** Returns the weight of each sample. */
  double[] weights(SphereSites sites, Inputs inputs) throws IOException {
    if (weightsFile != null) {
      return sites.values(inputs, weightsFile).asWeights();
    }
    RingGrid grid = sites.grid();
    if (grid == null) {
      throw Failure.badInput("scattered points need --weights; 'sphere weights' computes them");
    }
    return grid.weights();
  }

  @Override
  final int run(Context context, Inputs inputs) throws IOException {
    if (targetsFile != null && targetGrid != null) {
      throw Failure.badInput("give either --targets or --to-grid");
    }
    Symbol operator = operator(inputs);
    SphereMap map = source.read(context, inputs);
    double[] weights = weights(map.sites(), inputs);
    if (isQuadrature()) {
      map.sites().warnIfCoarse(context.messages(), degree);
    }
    Symbol symbol = applied(operator, weights, context.messages());
    ZonalConvolution.Builder builder =
        ZonalConvolution.of(symbol, degree).weights(weights).real(map.isReal());
    RingGrid grid = map.sites().grid();
    if (grid == null) {
      builder.sources(map.sites().angles());
    } else {
      builder.sources(grid);
    }
    SphereSites targets = targets(context, inputs, builder).orElse(map.sites());
    if (tolerance != null) {
      builder.tolerance(tolerance);
    }
    ZonalConvolution plan = context.plan(builder, builder::plan);
    NumericArray result =
        Numbers.array(
            context.messages().timed("convolution", () -> plan.forward(map.values().doubles())),
            !map.isReal());
    context
        .outputs()
        .write(result, () -> SphereFigures.map("Result of " + symbol, targets, result));
    return ExitStatus.DONE;
  }

  private Optional<SphereSites> targets(
      Context context, Inputs inputs, ZonalConvolution.Builder builder) throws IOException {
    if (targetsFile != null) {
      SphereSites points = source.points(context, inputs, targetsFile);
      builder.targets(points.angles());
      return Optional.of(points);
    }
    if (targetGrid != null) {
      builder.targets(targetGrid);
      return Optional.of(new SphereSites(targetGrid));
    }
    return Optional.empty();
  }

  private Symbol operator(Inputs inputs) throws IOException {
    if (named != null && factorsFile == null) {
      return named == Named.COSINE ? Symbol.cosine() : Symbol.funkRadon();
    }
    if (named != null || factorsFile == null) {
      throw Failure.badInput("give either --symbol or --factors");
    }
    Values values = inputs.values(factorsFile);
    double[] factors = values.array().doubles();
    if (values.array().isComplex() || !values.layout().isList() || factors.length <= degree) {
      throw Failure.badInput(
          factorsFile
              + ": needs one real column with a factor for each degree from 0 to "
              + degree);
    }
    return Symbol.of(l -> factors[l]);
  }
}
