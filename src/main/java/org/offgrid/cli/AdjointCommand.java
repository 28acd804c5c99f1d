package org.offgrid.cli;

import java.io.IOException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.offgrid.cli.Converters.Counts;
import org.offgrid.cli.common.ExitStatus;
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
      "This does not undo 'forward'; 'inverse' does. A .npy input may be larger than the memory."
    },
    footer = "  offgrid nfft adjoint --points xy.csv --values c.csv --modes 16,16 --out F.npy")
@SuppressWarnings("NullAway.Init") // picocli sets required options.
final class AdjointCommand extends InputJob {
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

  @Option(
      names = "--weights",
      paramLabel = "FILE",
      order = 3,
      description = "Multiply each point's value by a real number first; see 'weights'.")
  @Nullable InputFile weightsFile;

  @Mixin BatchOption batchOption = new BatchOption();
  @Mixin NfftOptions options = new NfftOptions();

  @Override
  int run(Context context, Inputs inputs) throws IOException {
    PointFile points = inputs.pointFile(pointsFile);
    int[] modes = counts.along(points, "--modes");
    Nfft.Builder builder = options.builder(points, modes, tolerance);
    long[] member = {points.size()};
    ValueFile values = inputs.valueFile(valuesFile);
    int batch = values.layout().batch(member, batchOption.size, points.toString());
    ValueFile weights = weightsFile == null ? null : inputs.valueFile(weightsFile);
    if (weights != null) {
      weights.layout().requireSingle(member, points.toString());
    }
    boolean complex = values.layout().isComplex();
    Packing packing =
        new Packing(complex, complex && options.isExp(), options.isExp(), options.precision);
    builder.realSamples(!complex && options.isExp());
    int vectors = packing.vectors(batch);
    Optional<Streaming> streaming =
        Streaming.ifNeeded(context, points, options.gridBytes(modes), vectors);
    NumericArray result;
    if (streaming.isPresent()) {
      StreamedAdjoint sum = new StreamedAdjoint(streaming.get(), points, values, weights, packing);
      result =
          context
              .messages()
              .timed("adjoint transform", () -> sum.run(context.engine(), builder, batch, modes));
    } else {
      Points all = points.all();
      Values input = weights == null ? values.all() : values.all().times(weights.all().asWeights());
      Nfft plan = NfftOptions.plan(context, builder.batch(vectors), all);
      result = options.apply(context.messages(), plan, true, input, batch, modes);
    }
    context.outputs().write(result, () -> options.figure("Adjoint", modes, result));
    return ExitStatus.DONE;
  }
}
