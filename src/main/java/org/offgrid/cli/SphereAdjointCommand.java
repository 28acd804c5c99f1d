package org.offgrid.cli;

import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.offgrid.cli.common.ExitStatus;
import org.offgrid.io.NumericArray;
import org.offgrid.sphere.SphereTransform;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "adjoint",
    description = {
      "Sum values against each spherical harmonic.",
      "  a_lm = sum over j of f_j conj(Y_l^m(x_j))",
      "This does not undo synthesize; analyze does."
    },
    footer = "  offgrid sphere adjoint --points angles.csv --values c.csv --degree 8")
final class SphereAdjointCommand extends ReadingJob {
  @Option(
      names = "--degree",
      required = true,
      paramLabel = "L",
      order = 4,
      converter = Converters.NotNegative.class,
      description = "The highest degree.")
  int degree;

  @Option(
      names = "--weights",
      paramLabel = "FILE",
      order = 10,
      description = "Multiply each value by a real number first, such as a quadrature weight.")
  @Nullable InputFile weightsFile;

  @Mixin SphereInputs.Maps source = new SphereInputs.Maps();

  @Override
  int run(Context context, Inputs inputs) throws IOException {
    SphereMap map = source.read(context, inputs);
    double[] samples = weighted(map, inputs).doubles();
    SphereTransform plan = map.plan(context, degree, tolerance);
    double[] coefficients =
        context.messages().timed("adjoint transform", () -> plan.adjoint(samples));
    context
        .outputs()
        .write(
            NumericArray.complex(coefficients),
            () -> SphereFigures.ofCoefficients("Adjoint", coefficients));
    return ExitStatus.DONE;
  }

  private NumericArray weighted(SphereMap map, Inputs inputs) throws IOException {
    return weightsFile == null
        ? map.values()
        : new Values(weightsFile, map.values())
            .times(map.sites().values(inputs, weightsFile).asWeights())
            .array();
  }
}
