package org.offgrid.cli;

import java.io.IOException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.offgrid.cli.Converters.Counts;
import org.offgrid.cli.common.ExitStatus;
import org.offgrid.cli.plot.Figure;
import org.offgrid.io.NumericArray;
import org.offgrid.nfft.Derivative;
import org.offgrid.nfft.Nfft;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "forward",
    description = {
      "Evaluate a Fourier series at scattered points (type 2).",
      "  f_j = sum over k of F_k exp(sign 2 pi i k.x_j / period)",
      "A .npy file of points may be larger than the memory."
    },
    footer = "  offgrid nfft forward --points xy.csv --coefficients modes.npy --out f.csv")
@SuppressWarnings("NullAway.Init") // picocli sets required options.
final class ForwardCommand extends InputJob {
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

  @Option(names = "--real", order = 3, description = "Give the real part alone, which is faster.")
  boolean real;

  @Option(
      names = "--derivative",
      paramLabel = "AXIS",
      order = 4,
      converter = Converters.NotNegative.class,
      description = "Give the derivative along this axis. Axes count from 0.")
  @Nullable Integer axis;

  @Mixin BatchOption batchOption = new BatchOption();
  @Mixin NfftOptions options = new NfftOptions();

  @Override
  int run(Context context, Inputs inputs) throws IOException {
    PointFile points = inputs.pointFile(pointsFile);
    if (axis != null && axis >= points.dimensions()) {
      throw Failure.badInput(
          "--derivative "
              + axis
              + ": axes count from 0, and the points in "
              + pointsFile
              + " are "
              + points.dimensions()
              + "-dimensional");
    }
    Values read = inputs.values(coefficientsFile);
    Values coefficients = real && !options.isExp() ? read.realPart() : read;
    int[] modes = Lattice.MODES.shape(coefficients, points, counts, batchOption.size);
    int batch = coefficients.batch(modes, batchOption.size, Lattice.MODES.needs(modes));
    Nfft.Builder builder =
        options.builder(points, modes, tolerance).realSamples(real && options.isExp());
    Packing packing =
        new Packing(
            coefficients.array().isComplex(),
            options.isExp(),
            options.isExp() && !real,
            options.precision);
    String title =
        options.title("Forward")
            + (axis == null ? "" : ", derivative along " + Figure.COORDINATES.get(axis));
    Optional<Streaming> streaming =
        Streaming.ifNeeded(context, points, options.gridBytes(modes), packing.vectors(batch));
    if (streaming.isPresent()) {
      new StreamedForward(streaming.get(), points, builder, axis, packing)
          .run(context, coefficients, batch, title);
      return ExitStatus.DONE;
    }
    Points all = points.all();
    NumericArray result;
    Nfft plan = NfftOptions.plan(context, builder.batch(packing.vectors(batch)), all);
    try (Derivative slope = axis == null ? null : Derivative.of(plan, axis)) {
      result =
          options.apply(
              context.messages(),
              slope == null ? plan : slope,
              false,
              coefficients,
              batch,
              all.count());
    }
    context.outputs().write(result, () -> Figures.atPoints(title, Figure.COORDINATES, all, result));
    return ExitStatus.DONE;
  }
}
