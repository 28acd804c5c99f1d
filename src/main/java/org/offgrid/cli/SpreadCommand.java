package org.offgrid.cli;

import java.io.IOException;
import org.offgrid.cli.Converters.Counts;
import org.offgrid.cli.common.ExitStatus;
import org.offgrid.io.NumericArray;
import org.offgrid.nfft.Gridder;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "spread",
    description = {
      "Spread values at scattered points onto a periodic grid.",
      "Each becomes a bump with that sum over the cells, which is wider for a smaller --tol. Cell j of N lies at j period / N. This is the adjoint of 'interpolate'."
    },
    footer = "  offgrid nfft spread --points xy.csv --values c.csv --grid 64,64 --out g.npy")
@SuppressWarnings("NullAway.Init") // picocli sets required options.
final class SpreadCommand extends PointsJob {
  @Option(
      names = "--values",
      required = true,
      paramLabel = "FILE",
      order = 1,
      description = "A real or complex value for each point.")
  InputFile valuesFile;

  @Option(
      names = "--grid",
      required = true,
      paramLabel = "N0[,N1...]",
      order = 2,
      description = "Cells along each axis.")
  Counts counts;

  @Mixin BatchOption batchOption = new BatchOption();
  @Mixin GridOptions options = new GridOptions();

  @Override
  int run(Context context, Inputs inputs, Points points) throws IOException {
    int[] cells = counts.along(points, "--grid");
    double[] periods = options.period.along(points);
    Values values = inputs.values(valuesFile);
    int batch = values.batch(new int[] {points.count()}, batchOption.size, points.toString());
    Gridder plan = options.plan(context, points, cells, values.array(), batch, tolerance);
    NumericArray result = options.apply(context.messages(), plan, true, values, batch, cells);
    context.outputs().write(result, () -> Figures.ofCells("Spread values", cells, periods, result));
    return ExitStatus.DONE;
  }
}
