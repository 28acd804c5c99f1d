package org.offgrid.cli;

import java.io.IOException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.offgrid.cli.Converters.Counts;
import org.offgrid.cli.common.ExitStatus;
import org.offgrid.io.NumericArray;
import org.offgrid.tomography.SphericalMeans;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "forward",
    description = {
      "Average an image over the circle or sphere of each centre and radius.",
      "Axis 0 of the image is x. The result has a row for each centre and a column for each radius; as text it is one list, row after row."
    },
    footer = {
      "  offgrid means forward --image tissue.npy --field-of-view 20 \\",
      "      --centers detectors.csv --radius-range 2,26,25 --out means.npy"
    })
final class MeansForwardCommand extends MeansJob {
  @Option(
      names = "--image",
      paramLabel = "FILE",
      order = 1,
      description = "Real or complex values at the centres of the pixels, in 2-D or 3-D.")
  @Nullable InputFile imageFile;

  @Option(
      names = "--coefficients",
      paramLabel = "FILE",
      order = 2,
      description =
          "In place of --image: the c_k of the series of c_k exp(2 pi i k.x/period), from the lowest k.")
  @Nullable InputFile coefficientsFile;

  @Option(
      names = {"--grid", "--modes"},
      paramLabel = "N0,N1[,N2]",
      order = 3,
      description = "The shape of an input that is one list.")
  @Nullable Counts counts;

  @Mixin BatchOption batchOption = new BatchOption();

  @Override
  int run(Context context, Inputs inputs, Spheres spheres) throws IOException {
    requireOne(imageFile, "--image", coefficientsFile, "--coefficients");
    boolean image = imageFile != null;
    Values input = inputs.values(Objects.requireNonNull(image ? imageFile : coefficientsFile));
    Lattice lattice = image ? Lattice.GRID : Lattice.MODES;
    int[] stored = input.array().shape();
    boolean matrix =
        counts == null
            && input.file().isTable()
            && stored.length == 2
            && spheres.centers.dimensions() == 2;
    int[] shape = matrix ? stored : lattice.shape(input, spheres.centers, counts, batchOption.size);
    int batch = input.batch(shape, batchOption.size, lattice.needs(shape));
    SphericalMeans plan = plan(context, spheres, image, shape, !input.array().isComplex(), batch);
    NumericArray means =
        new PrecisionOptions()
            .apply(context.messages(), plan, false, input, batch, spheres.shape());
    context.outputs().write(means, () -> spheres.figure(means));
    return ExitStatus.DONE;
  }
}
