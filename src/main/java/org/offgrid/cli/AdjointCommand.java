package org.offgrid.cli;

import java.io.IOException;
import org.offgrid.cli.Converters.Counts;
import org.offgrid.io.NumericArray;
import org.offgrid.nfft.Nfft;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "adjoint",
    description = {
      "Sum values at scattered points into modes (type 1).",
      "  F_k = sum over j of c_j exp(-sign 2 pi i k.x_j / period)",
      "This does not undo 'forward'; 'inverse' does."
    },
    footer = "  offgrid nfft adjoint --points xy.csv --values c.csv --modes 16,16 --out F.npy")
@SuppressWarnings("NullAway.Init") // picocli sets required options.
final class AdjointCommand extends PointsJob {
  @Option(
      names = "--values",
      required = true,
      paramLabel = "FILE",
      order = 1,
      description = "c: a real or complex value for each point.")
  InputFile valuesFile;

  @Option(
      names = "--modes",
      required = true,
      paramLabel = "N0[,N1...]",
      order = 2,
      description = "Modes along each axis.")
  Counts counts;

  @Mixin BatchOption batchOption = new BatchOption();
  @Mixin NfftOptions options = new NfftOptions();

  @Override
  int run(Context context, Inputs inputs, Points points) throws IOException {
    int[] modes = counts.along(points, "--modes");
    Values values = inputs.values(valuesFile);
    int batch = values.batch(new int[] {points.count()}, batchOption.size, points.toString());
    NumericArray result;
    try (Nfft plan = options.plan(context, points, modes, batch, tolerance)) {
      result = options.apply(context.messages(), plan, true, values, batch, modes);
    }
    context
        .outputs()
        .write(result, () -> Figures.ofModes("Adjoint NFFT", modes, options.modeOrder, result));
    return Failure.NONE;
  }
}
