package org.offgrid.cli;

import java.io.IOException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.offgrid.cli.common.ExitStatus;
import org.offgrid.io.NumericArray;
import org.offgrid.rotation.LaueClass;
import org.offgrid.rotation.RotationKernel;
import org.offgrid.rotation.RotationSum;
import org.offgrid.rotation.Rotations;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "sum",
    description = {
      "Sum a kernel from source rotations to target rotations.",
      "  f(q_n) = sum over m of c_m psi(q_n g_m^-1)",
      "The named kernels have mean 1, and give a real result for real weights."
    },
    footer = {
      "  offgrid so3 sum --kernel poussin --kappa 8 --sources euler.csv \\",
      "      --weights c.csv --targets quaternions.csv"
    })
@SuppressWarnings("NullAway.Init") // picocli sets required options.
final class So3SumCommand extends ReadingJob {
  @Option(
      names = "--sources",
      required = true,
      paramLabel = "FILE",
      order = 1,
      description = "g: M " + RotationOptions.FORMS + ".")
  InputFile sourcesFile;

  @Option(
      names = "--weights",
      required = true,
      paramLabel = "FILE",
      order = 2,
      description = "c: a real or complex number for each source.")
  InputFile weightsFile;

  @Option(
      names = "--targets",
      paramLabel = "FILE",
      order = 3,
      description = "q: where to sum, in any of those forms. Default: the sources.")
  @Nullable InputFile targetsFile;

  @Option(
      names = "--symmetry",
      paramLabel = "LAUE",
      order = 20,
      description =
          "Take the mean over g_m s for the rotations s of a Laue class: -1, 2/m, mmm, 4/m, 4/mmm, -3, -3m, 6/m, 6/mmm, m-3 or m-3m.")
  @Nullable String symmetry;

  @Option(
      names = "--degree",
      paramLabel = "L",
      order = 21,
      converter = Converters.NotNegative.class,
      description = "Cut the kernel's series off here. Default: where --tol allows.")
  @Nullable Integer degree;

  @Mixin RotationKernelOptions kernelOptions = new RotationKernelOptions();
  @Mixin RotationOptions reader = new RotationOptions();
  @Mixin BatchOption batchOption = new BatchOption();

  @Override
  int run(Context context, Inputs inputs) throws IOException {
    RotationKernel kernel =
        kernelOptions
            .kernel(inputs)
            .orElseThrow(
                () -> Failure.badInput("give --kernel and --kappa, or --kernel-coefficients"));
    RotationSum.Builder builder = RotationSum.of(kernel);
    if (symmetry != null) {
      builder.symmetry(LaueClass.of(symmetry).rotations());
    }
    Optional.ofNullable(degree).ifPresent(builder::degree);
    Optional.ofNullable(tolerance).ifPresent(builder::tolerance);
    Rotations sources = reader.read(context, inputs, sourcesFile);
    Rotations targets = targetsFile == null ? sources : reader.read(context, inputs, targetsFile);
    Values weights = inputs.values(weightsFile);
    RotationSites from = new RotationSites(reader, sourcesFile.toString(), sources);
    int batch = weights.batch(from.shape(), batchOption.size, from.toString());
    builder
        .sources(sources)
        .targets(targets)
        .real(!kernelOptions.isGeneral() && !weights.array().isComplex())
        .batch(Math.max(batch, 1));
    Messages messages = context.messages();
    RotationSum sum = context.plan(builder, builder::plan);
    NumericArray result =
        new PrecisionOptions().apply(messages, sum, false, weights, batch, targets.size());
    RotationSites to = new RotationSites(reader, "the targets", targets);
    context
        .outputs()
        .write(result, () -> to.figure(Figures.titled("Kernel sum", result, 1), result));
    return ExitStatus.DONE;
  }
}
