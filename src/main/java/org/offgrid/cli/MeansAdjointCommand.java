package org.offgrid.cli;

import java.io.IOException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.offgrid.cli.Converters.Counts;
import org.offgrid.cli.common.ExitStatus;
import org.offgrid.io.NumericArray;
import org.offgrid.nfft.ModeOrder;
import org.offgrid.tomography.SphericalMeans;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "adjoint",
    description = {
      "Spread each value back over its circle or sphere.",
      "This back-projection is the exact adjoint of 'means forward', not its inverse: for that, see 'means reconstruct'."
    },
    footer = {
      "  offgrid means adjoint --values means.npy --grid 16,16 --field-of-view 20 \\",
      "      --centers detectors.csv --radius-range 2,26,25 --out back.npy"
    })
@SuppressWarnings("NullAway.Init") // picocli sets required options.
final class MeansAdjointCommand extends MeansJob {
  @Option(
      names = "--values",
      required = true,
      paramLabel = "FILE",
      order = 1,
      description = "A row for each centre and a column for each radius, or one list, row by row.")
  InputFile valuesFile;

  @Option(
      names = "--grid",
      paramLabel = "N0,N1[,N2]",
      order = 2,
      description = "Pixels along each axis of the result.")
  @Nullable Counts grid;

  @Option(
      names = "--modes",
      paramLabel = "N0,N1[,N2]",
      order = 3,
      description = "In place of --grid: give Fourier coefficients of this shape.")
  @Nullable Counts modes;

  @Mixin BatchOption batchOption = new BatchOption();

  @Override
  int run(Context context, Inputs inputs, Spheres spheres) throws IOException {
    requireOne(grid, "--grid", modes, "--modes");
    boolean image = grid != null;
    int[] shape =
        Objects.requireNonNull(image ? grid : modes)
            .along(spheres.centers, image ? "--grid" : "--modes");
    Values values = spheres.read(inputs, valuesFile);
    int batch = values.batch(spheres.shape(), batchOption.size, spheres.needs());
    SphericalMeans plan = plan(context, spheres, image, shape, !values.array().isComplex(), batch);
    NumericArray result =
        new PrecisionOptions().apply(context.messages(), plan, true, values, batch, shape);
    context
        .outputs()
        .write(
            result,
            () ->
                image
                    ? imageFigure("Back-projection", plan, result)
                    : Figures.ofModes("Adjoint of the means", shape, ModeOrder.CENTERED, result));
    return ExitStatus.DONE;
  }
}
