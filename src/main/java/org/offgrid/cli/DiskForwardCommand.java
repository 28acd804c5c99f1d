package org.offgrid.cli;

import java.io.IOException;
import java.util.Locale;
import org.offgrid.cli.common.ExitStatus;
import org.offgrid.disk.DiskHarmonics;
import org.offgrid.disk.DiskTransform;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "forward",
    description = "Make images from coefficients: f_j = h sum_i a_i psi_i(x_j).",
    footer = "  offgrid disk forward --coefficients disk32.npy --size 32 --real --plot f.png")
@SuppressWarnings("NullAway.Init") // picocli sets required options.
final class DiskForwardCommand extends DiskJob {
  @Option(
      names = "--coefficients",
      required = true,
      paramLabel = "FILE",
      order = 0,
      description = "One for each function of 'disk basis', or a stack of such lists.")
  InputFile coefficientsFile;

  @Option(
      names = "--size",
      required = true,
      paramLabel = "L",
      order = 1,
      converter = Converters.Positive.class,
      description = "The pixels on each side of an image.")
  int size;

  @Option(names = "--real", order = 3, description = "Give the real part alone, which is faster.")
  boolean real;

  @Mixin BasisOption choice = new BasisOption();
  @Mixin BatchOption batch = new BatchOption();

  @Override
  int run(Context context, Inputs inputs) throws IOException {
    Values values = inputs.values(coefficientsFile);
    DiskHarmonics basis = choice.of(harmonics(context, size));
    int members =
        values.batch(
            new int[] {basis.count()},
            batch.size,
            String.format(
                Locale.ROOT,
                "--size %d with the bandlimit %.6g has %d functions",
                size,
                basis.bandlimit(),
                basis.count()));
    double[] coefficients =
        basis.isReal()
            ? Numbers.ifReal(values.array())
                .orElseThrow(
                    () ->
                        Failure.badInput(
                            coefficientsFile
                                + ": is complex, but --basis real takes real coefficients"))
                .doubles()
            : Numbers.interleaved(values.array());
    if (!basis.isReal() && !values.array().isComplex()) {
      context
          .messages()
          .say(
              "warning: "
                  + coefficientsFile
                  + " is real; if it is in the real basis, add --basis real");
    }
    DiskTransform plan = plan(context, basis, real, members);
    writeImages(context, "Forward disk transform", basis, plan, coefficients, members);
    return ExitStatus.DONE;
  }
}
