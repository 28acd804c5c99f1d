package org.offgrid.cli;

import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.offgrid.cli.common.ExitStatus;
import org.offgrid.cli.plot.Figure;
import org.offgrid.io.NumericArray;
import org.offgrid.sum.Kernel;
import org.offgrid.sum.KernelSum;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "sum",
    description = {
      "Sum a radial kernel from sources to targets, in your own units.",
      "  q_j = sum over k of w_k K(|y_j - x_k|)",
      "A singular kernel counts 0 at distance 0. Real weights and a real kernel give a real result."
    },
    footer = "  offgrid sum --kernel log --sources xy.csv --weights c.csv --targets s.csv")
@SuppressWarnings("NullAway.Init") // picocli sets required options.
final class SumCommand extends ReadingJob {
  @Option(
      names = "--sources",
      required = true,
      paramLabel = "FILE",
      order = 1,
      description = "x: N rows of 1, 2 or 3 coordinates.")
  InputFile sourcesFile;

  @Option(
      names = "--weights",
      required = true,
      paramLabel = "FILE",
      order = 2,
      description = "w: a real or complex number for each source.")
  InputFile weightsFile;

  @Option(
      names = "--targets",
      paramLabel = "FILE",
      order = 3,
      description = "y: where to sum. Default: the sources.")
  @Nullable InputFile targetsFile;

  @Option(
      names = "--method",
      paramLabel = "NAME",
      order = 20,
      description = "auto (default), regularized, bessel (in the plane) or direct.")
  KernelSum.Method method = KernelSum.Method.AUTO;

  @Mixin KernelOptions kernelOptions = new KernelOptions();
  @Mixin BatchOption batchOption = new BatchOption();

  @Override
  int run(Context context, Inputs inputs) throws IOException {
    Kernel kernel = kernelOptions.kernel();
    Points sources = inputs.points(sourcesFile);
    Points targets = targetsFile == null ? sources : inputs.points(targetsFile);
    sources.requireDimensions(targets.dimensions(), String.valueOf(targetsFile));
    Values weights = inputs.values(weightsFile);
    int batch = weights.batch(new int[] {sources.count()}, batchOption.size, sources.toString());
    KernelSum.Builder builder =
        KernelSum.of(kernel)
            .sources(sources.axes())
            .targets(targets.axes())
            .real(!kernel.isComplex() && !weights.array().isComplex())
            .batch(Math.max(batch, 1))
            .method(method);
    if (tolerance != null) {
      builder.tolerance(tolerance);
    }
    KernelSum sum = context.plan(builder, builder::plan);
    NumericArray result =
        new PrecisionOptions()
            .apply(context.messages(), sum, false, weights, batch, targets.count());
    context
        .outputs()
        .write(
            result,
            () -> Figures.atPoints("Sum of " + kernel, Figure.COORDINATES, targets, result));
    return ExitStatus.DONE;
  }
}
