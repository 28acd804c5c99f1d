package org.offgrid.cli;

import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.offgrid.cli.Converters.Counts;
import org.offgrid.cli.common.ExitStatus;
import org.offgrid.cli.plot.Figure;
import org.offgrid.io.NumericArray;
import org.offgrid.nfft.Gridder;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "interpolate",
    description = {
      "Average a periodic grid around scattered points.",
      "The window's weights sum to 1. It smooths, and is wider for a smaller --tol. Cell j of N lies at j period / N."
    },
    footer = "  offgrid nfft interpolate --points xy.csv --values grid.npy --out f.csv")
@SuppressWarnings("NullAway.Init") // picocli sets required options.
final class InterpolateCommand extends PointsJob {
  @Option(
      names = "--values",
      required = true,
      paramLabel = "FILE",
      order = 1,
      description = "A .npy file whose shape gives the grid, or a table in row-major order.")
  InputFile valuesFile;

  @Option(
      names = "--grid",
      paramLabel = "N0[,N1...]",
      order = 2,
      description = "Cells along each axis. A table needs this in 2-D and 3-D.")
  @Nullable Counts counts;

  @Mixin BatchOption batchOption = new BatchOption();
  @Mixin GridOptions options = new GridOptions();

  @Override
  int run(Context context, Inputs inputs, Points points) throws IOException {
    Values grid = inputs.values(valuesFile);
    int[] cells = Lattice.GRID.shape(grid, points, counts, batchOption.size);
    int batch = grid.batch(cells, batchOption.size, Lattice.GRID.needs(cells));
    Gridder plan = options.plan(context, points, cells, grid.array(), batch, tolerance);
    NumericArray result =
        options.apply(context.messages(), plan, false, grid, batch, points.count());
    context
        .outputs()
        .write(
            result,
            () -> Figures.atPoints("Interpolated grid", Figure.COORDINATES, points, result));
    return ExitStatus.DONE;
  }
}
