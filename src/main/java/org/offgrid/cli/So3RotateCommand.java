package org.offgrid.cli;

import java.io.IOException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.offgrid.cli.common.ExitStatus;
import org.offgrid.cli.common.NumberText;
import org.offgrid.io.NumericArray;
import org.offgrid.rotation.HarmonicRotation;
import org.offgrid.rotation.Rotations;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "rotate",
    description = {
      "Rotate a function on the sphere, given by its spherical harmonic coefficients.",
      "The result is the coefficients of x -> f(R^-1 x): what lay at x moves to R x."
    },
    footer = {
      "  offgrid so3 rotate --coefficients alm.npy --rotation 30,45,0 --degrees \\",
      "      --out turned.npy"
    })
final class So3RotateCommand extends ReadingJob {
  @Option(
      names = "--rotation",
      paramLabel = "A,B,C",
      order = 1,
      description = "3 Euler angles, a quaternion w,x,y,z, or a matrix's 9 entries, row by row.")
  @Nullable String numbers;

  @Option(
      names = "--rotations",
      paramLabel = "FILE",
      order = 2,
      description =
          "In place of --rotation: a file with those numbers in each row. Several rows give a batch.")
  @Nullable InputFile rotationsFile;

  @Option(
      names = "--degree",
      paramLabel = "L",
      order = 10,
      converter = Converters.NotNegative.class,
      description = "Leave out the degrees above L.")
  int highest = Integer.MAX_VALUE;

  @Mixin SphereCoefficients source = new SphereCoefficients();
  @Mixin RotationOptions reader = new RotationOptions();

  @Override
  int run(Context context, Inputs inputs) throws IOException {
    Rotations rotations = rotations(context, inputs);
    double[] coefficients = SphereCoefficients.atMost(highest, source.read(context, inputs));
    double[] rotated =
        context
            .messages()
            .timed(
                "rotating",
                () -> HarmonicRotation.rotate(context.engine(), coefficients, rotations));
    int batch = rotations.size() == 1 ? Values.NO_BATCH : rotations.size();
    NumericArray result =
        NumericArray.complex(rotated, Values.shape(batch, coefficients.length / 2));
    String title = Figures.titled("Rotated function", result, 1);
    context
        .outputs()
        .write(
            result,
            () -> SphereFigures.field(context, title, Arrays.copyOf(rotated, coefficients.length)));
    return ExitStatus.DONE;
  }

  private Rotations rotations(Context context, Inputs inputs) throws IOException {
    if (rotationsFile != null && numbers == null) {
      Rotations rotations = reader.read(context, inputs, rotationsFile);
      if (rotations.size() == 0) {
        throw Failure.badInput(rotationsFile + ": holds no rotation");
      }
      return rotations;
    }
    if (rotationsFile != null || numbers == null) {
      throw Failure.badInput("give either --rotation with numbers, or --rotations with a file");
    }
    double[] row =
        Arrays.stream(numbers.split(",", -1))
            .map(String::strip)
            .mapToDouble(NumberText::number)
            .toArray();
    if (!RotationOptions.isForm(row.length) || !Arrays.stream(row).allMatch(Double::isFinite)) {
      throw Failure.badInput(
          "--rotation "
              + numbers
              + ": expected 3, 4 or 9 numbers with commas between them; for a file, use --rotations");
    }
    return reader.of(context.messages(), "--rotation", row, row.length);
  }
}
