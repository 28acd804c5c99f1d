package org.offgrid.cli;

import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.offgrid.cli.common.ExitStatus;
import org.offgrid.io.NumericArray;
import org.offgrid.sphere.RingGrid;
import org.offgrid.sphere.SphereFilter;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "filter",
    description = {
      "Keep the degrees up to N of a map on a grid, or its wavelet detail.",
      "The result is on the same grid, or on that of --to-grid."
    },
    footer = {
      "  offgrid sphere filter --map sky.fits --degree 4 --to-grid cell-centered:18,36",
      "  offgrid sphere filter --map sky.fits --degree 7 --detail --out edges.npy"
    })
final class SphereFilterCommand extends ReadingJob {
  @Option(
      names = "--degree",
      required = true,
      paramLabel = "N",
      order = 4,
      converter = Converters.NotNegative.class,
      description = "The highest degree to keep.")
  int degree;

  @Option(
      names = "--detail",
      order = 10,
      description = "Keep the wavelet detail: only the degrees from (N + 1)/2 to N.")
  boolean detail;

  @Option(
      names = "--lowest-degree",
      paramLabel = "K",
      order = 11,
      converter = Converters.NotNegative.class,
      description = "Keep only the degrees from K to N.")
  @Nullable Integer lowest;

  @Option(
      names = "--to-grid",
      paramLabel = "GRID",
      order = 12,
      converter = SphereInputs.Grid.class,
      description = "The grid of the result, named as for --grid.")
  @Nullable RingGrid target;

  @Option(
      names = "--method",
      paramLabel = "NAME",
      order = 20,
      description = "auto (default), exact or cauchy.")
  SphereFilter.Method method = SphereFilter.Method.AUTO;

  @Mixin SphereInputs.Maps source = new SphereInputs.Maps();

  @Override
  int run(Context context, Inputs inputs) throws IOException {
    if (detail && lowest != null) {
      throw Failure.badInput("give either --detail or --lowest-degree");
    }
    int from = lowest != null ? lowest : detail ? (degree + 1) / 2 : 0;
    SphereFilter.Builder builder = SphereFilter.degree(degree).lowestDegree(from).method(method);
    SphereMap map = source.read(context, inputs);
    RingGrid grid = map.sites().grid();
    if (grid == null) {
      throw Failure.badInput(
          "the filter needs a grid; for scattered points, use 'sphere analyze' and then 'sphere synthesize'");
    }
    map.sites().warnIfCoarse(context.messages(), degree);
    RingGrid to = target == null ? grid : target;
    builder.grid(grid).targets(to).real(map.isReal());
    if (tolerance != null) {
      builder.tolerance(tolerance);
    }
    SphereFilter filter = context.plan(builder, builder::plan);
    NumericArray result =
        Numbers.array(
            context.messages().timed("filtering", () -> filter.forward(map.values().doubles())),
            !map.isReal());
    context
        .outputs()
        .write(
            result,
            () ->
                SphereFigures.map(
                    "Degrees " + from + " to " + degree, new SphereSites(to), result));
    return ExitStatus.DONE;
  }
}
