package org.offgrid.cli;

import java.io.IOException;
import java.util.Arrays;
import org.offgrid.cli.common.ExitStatus;
import org.offgrid.io.NumericArray;
import org.offgrid.sphere.SphereTransform;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "synthesize",
    description = {
      "Evaluate a series of spherical harmonics at points or on a grid.",
      "  f_j = sum over l, m of a_lm Y_l^m(x_j)",
      "The result is complex, except with --real or for a .gfc model."
    },
    footer = {
      "  offgrid sphere synthesize --coefficients alm.npy --points angles.csv",
      "  offgrid sphere synthesize --coefficients model.gfc --min-degree 3 \\",
      "      --grid healpix:64 --out field.npy --plot field.png"
    })
final class SphereSynthesizeCommand extends ReadingJob {
  @Option(
      names = "--degree",
      paramLabel = "L",
      order = 10,
      converter = Converters.NotNegative.class,
      description = "Leave out the degrees above L.")
  int highest = Integer.MAX_VALUE;

  @Option(
      names = "--min-degree",
      paramLabel = "L",
      order = 11,
      converter = Converters.NotNegative.class,
      description =
          "Leave out the degrees below L. With 3, a planet's mass and flattening do not hide the rest.")
  int lowest;

  @Option(names = "--real", order = 12, description = "Give the real part alone, which is faster.")
  boolean real;

  @Mixin SphereCoefficients source = new SphereCoefficients();
  @Mixin SphereInputs.Sites where = new SphereInputs.Sites();

  @Override
  int run(Context context, Inputs inputs) throws IOException {
    SphereSites sites = where.sites(context, inputs);
    double[] all = source.read(context, inputs);
    int degree = Math.min(highest, SphereCoefficients.degree(all));
    if (lowest > degree) {
      throw Failure.badInput(
          "--min-degree " + lowest + " leaves nothing: the highest degree is " + degree);
    }
    double[] coefficients = SphereCoefficients.upTo(degree, all);
    Arrays.fill(coefficients, 0, 2 * lowest * lowest, 0);
    boolean realField = real || source.isModel();
    SphereTransform plan = sites.plan(context, degree, realField, tolerance);
    NumericArray result =
        Numbers.array(
            context.messages().timed("forward transform", () -> plan.forward(coefficients)),
            !realField);
    context
        .outputs()
        .write(
            result, () -> SphereFigures.map("Degrees " + lowest + " to " + degree, sites, result));
    return ExitStatus.DONE;
  }
}
