package org.offgrid.cli;

import java.io.IOException;
import java.util.Arrays;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.offgrid.cli.Converters.Counts;
import org.offgrid.cli.plot.Figure;
import org.offgrid.io.NumericArray;
import org.offgrid.io.internal.Shapes;
import org.offgrid.nfft.Nfft;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "forward",
    description = {
      "Evaluate a Fourier series at scattered points (type 2).",
      "  f_j = sum over k of F_k exp(sign 2 pi i k.x_j / period)"
    },
    footer = "  offgrid nfft forward --points xy.csv --coefficients modes.npy --out f.csv")
@SuppressWarnings("NullAway.Init") // picocli sets required options.
final class ForwardCommand extends PointsJob {
  @Option(
      names = "--coefficients",
      required = true,
      paramLabel = "FILE",
      order = 1,
      description = "F: a .npy file whose shape gives the modes, or a table in row-major order.")
  InputFile coefficientsFile;

  @Option(
      names = "--modes",
      paramLabel = "N0[,N1...]",
      order = 2,
      description = "Modes along each axis. A table needs this in 2-D and 3-D.")
  @Nullable Counts counts;

  @Mixin BatchOption batchOption = new BatchOption();
  @Mixin NfftOptions options = new NfftOptions();

  @Override
  int run(Context context, Inputs inputs, Points points) throws IOException {
    Values coefficients = inputs.values(coefficientsFile);
    int[] modes = counts == null ? modesOf(coefficients, points) : counts.along(points, "--modes");
    String because =
        String.format(Locale.ROOT, "modes %s need %.0f", Shapes.format(modes), Shapes.count(modes));
    int batch = coefficients.batch(modes, batchOption.size, because);
    NumericArray result;
    try (Nfft plan = options.plan(context, points, modes, batch, tolerance)) {
      result = options.apply(context.messages(), plan, false, coefficients, batch, points.count());
    }
    context
        .outputs()
        .write(result, () -> Figures.atPoints("Forward NFFT", Figure.COORDINATES, points, result));
    return Failure.NONE;
  }

  private int[] modesOf(Values coefficients, Points points) {
    int[] shape = coefficients.array().shape();
    int dimensions = points.dimensions();
    if (Shapes.count(shape) == 0) {
      throw Failure.badInput(coefficientsFile + ": holds no coefficients");
    }
    if (shape.length == 1 && dimensions == 1) {
      return new int[] {Math.max(shape[0] / (batchOption.size == null ? 1 : batchOption.size), 1)};
    }
    if (dimensions > 1 && (coefficientsFile.isTable() || shape.length == 1)) {
      throw Failure.badInput(
          coefficientsFile
              + ": does not say how many modes each of the "
              + dimensions
              + " axes has; give --modes");
    }
    if (shape.length != dimensions + 1) {
      points.requireDimensions(
          shape.length, coefficientsFile + ", of shape " + Shapes.format(shape) + ",");
    }
    return coefficientsFile.isTable()
        ? new int[] {shape[0]}
        : Arrays.copyOfRange(shape, shape.length - dimensions, shape.length);
  }
}
