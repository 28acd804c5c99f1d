package org.offgrid.cli;

import java.io.IOException;
import java.util.Arrays;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.offgrid.Engine;
import org.offgrid.cli.common.ExitStatus;
import org.offgrid.rotation.Alignment;
import org.offgrid.rotation.HarmonicRotation;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "align",
    description = {
      "Find the rotation that best turns one function on the sphere into another.",
      "The result is one row, which 'so3 rotate --rotations' reads. Standard error gets the correlation after the turn, which leaves out degree 0 and is 1 for a perfect match."
    },
    footer = "  offgrid so3 align --moving alm.npy --fixed model.gfc --degrees")
@SuppressWarnings("NullAway.Init") // picocli sets required options.
final class So3AlignCommand extends ReadingJob {
  @Option(
      names = "--moving",
      required = true,
      paramLabel = "FILE",
      order = 0,
      description =
          "The function to turn: (L+1)^2 spherical harmonic coefficients, or an ICGEM .gfc file.")
  InputFile movingFile;

  @Option(
      names = "--fixed",
      required = true,
      paramLabel = "FILE",
      order = 1,
      description = "The function to match, given in the same way.")
  InputFile fixedFile;

  @Option(
      names = "--degree",
      paramLabel = "L",
      order = 10,
      converter = Converters.Positive.class,
      description = "Leave out the degrees above L. Those that one file lacks are always left out.")
  int highest = Integer.MAX_VALUE;

  @Option(
      names = "--search-degree",
      paramLabel = "L",
      order = 11,
      converter = Converters.Positive.class,
      description = "The highest degree in the search over all rotations. Default: at most 64.")
  @Nullable Integer searchDegree;

  @Mixin RotationOutput output = new RotationOutput();

  @Override
  int run(Context context, Inputs inputs) throws IOException {
    double[] first = read(context, inputs, movingFile);
    double[] second = read(context, inputs, fixedFile);
    int degree = Math.min(SphereCoefficients.degree(first), SphereCoefficients.degree(second));
    double[] moving = SphereCoefficients.upTo(degree, first);
    double[] fixed = SphereCoefficients.upTo(degree, second);
    Engine engine = context.engine();
    Messages messages = context.messages();
    Alignment best =
        messages.timed(
            "aligning",
            () ->
                searchDegree == null
                    ? Alignment.find(engine, moving, fixed)
                    : Alignment.find(engine, moving, fixed, searchDegree));
    context
        .outputs()
        .inRows()
        .write(
            output.rows(best.rotation()),
            () ->
                SphereFigures.field(
                    context,
                    "Moving function, aligned",
                    HarmonicRotation.rotate(engine, moving, best.rotation())));
    messages.say(
        String.format(
            Locale.ROOT, "correlation %.9f over degrees 1 to %d", best.correlation(), degree));
    return ExitStatus.DONE;
  }

  private double[] read(Context context, Inputs inputs, InputFile file) throws IOException {
    double[] coefficients =
        SphereCoefficients.atMost(highest, SphereCoefficients.read(context, inputs, file, null));
    if (Arrays.stream(coefficients).skip(2).allMatch(part -> part == 0)) {
      throw Failure.badInput(
          file
              + ": is constant up to degree "
              + SphereCoefficients.degree(coefficients)
              + ", so no rotation is best");
    }
    return coefficients;
  }
}
