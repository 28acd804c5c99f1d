package org.offgrid.cli;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.offgrid.cli.common.ExitStatus;
import org.offgrid.io.NumericArray;
import org.offgrid.rotation.OrientationDensity;
import org.offgrid.rotation.Rotations;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "density",
    description = {
      "Estimate an orientation density from an EBSD file or a table of rotations.",
      "The result is in multiples of the uniform density, on a grid of Bunge's phi1, Phi and phi2 over the range that the symmetry needs. The plot shows phi2 sections. The default kernel is poussin, of half-width 10 degrees."
    },
    footer = {
      "  offgrid so3 density --orientations scan.ctf --phase quartz --out odf.npy",
      "  offgrid so3 density --orientations scan.ctf --phase 1 --half-width 20 \\",
      "      --pole 1,0,0 --pole 1,1,1 --plot poles.png --out poles.npy"
    })
final class So3DensityCommand extends ReadingJob {
  @Mixin TextureOptions source = new TextureOptions();
  @Mixin RotationKernelOptions kernel = new RotationKernelOptions();

  @Option(
      names = "--degree",
      paramLabel = "L",
      order = 14,
      converter = Converters.NotNegative.class,
      description = "Cut the series here. Default: where the kernel meets the tolerance.")
  @Nullable Integer degree;

  @Option(
      names = "--step",
      paramLabel = "DEGREES",
      order = 20,
      converter = Converters.Length.class,
      description = "The spacing of the result's grid, which must divide 30. Default: 5.")
  @Nullable Double step;

  @Option(
      names = "--targets",
      paramLabel = "FILE",
      order = 21,
      description = "Give the density at these rotations, and not on a grid.")
  @Nullable InputFile targetsFile;

  @Option(
      names = "--pole",
      paramLabel = "H,K,L",
      order = 22,
      converter = Pole.Parser.class,
      description =
          "Give and draw this plane's pole figure, on a grid of colatitude to 90 and longitude to 360 degrees. Repeat for more. H,K,I,L works too. With a table, these are x, y, z in the crystal.")
  List<Pole> poles = new ArrayList<>();

  @Option(
      names = "--as-coefficients",
      order = 23,
      description = "Give the density's Wigner coefficients.")
  boolean asCoefficients;

  @Mixin RotationOptions forms = new RotationOptions();

  @Override
  int run(Context context, Inputs inputs) throws IOException {
    int stepsIn30 = checkResultOptions();
    if (kernel.isGeneral()) {
      throw Failure.badInput(
          "a density needs a radial --kernel; --kernel-coefficients is for so3 sum");
    }
    Messages messages = context.messages();
    Texture texture = source.read(context, inputs, forms);
    poles.forEach(texture::direction); // A cell that is of no use should not cost an estimate.
    Rotations targets = targetsFile == null ? null : forms.read(context, inputs, targetsFile);
    if (targets != null && texture.phase() != null && !forms.bunge) {
      messages.say(
          "any Euler angles in " + targetsFile + " are read as z-y-z; for Bunge's, add --bunge");
    }
    OrientationDensity.Builder builder =
        OrientationDensity.of(texture.orientations()).symmetry(texture.group());
    kernel.kernel(inputs).ifPresent(builder::kernel);
    source.weights(inputs, texture).ifPresent(builder::weights);
    if (degree != null) {
      builder.degree(degree);
    }
    if (tolerance != null) {
      builder.tolerance(tolerance);
    }
    OrientationDensity density =
        messages.timed("estimating", () -> builder.estimate(context.engine()));
    BungeBox box = BungeBox.of(texture.group());
    NumericArray result =
        messages.timed(
            "evaluating",
            () -> {
              if (targets != null) {
                return NumericArray.real(density.evaluate(targets));
              }
              if (asCoefficients) {
                return NumericArray.complex(density.coefficients());
              }
              return poles.isEmpty()
                  ? NumericArray.real(density.evaluate(box.grid(stepsIn30)), box.shape(stepsIn30))
                  : poleGrids(density, texture, stepsIn30);
            });
    BungeBox.Peak peak = messages.timed("finding the maximum", () -> box.peak(density));
    context
        .outputs()
        .write(
            result,
            () ->
                poles.isEmpty()
                    ? TextureFigures.sections(texture, density, box)
                    : TextureFigures.poles(texture, density, poles));
    messages.say(
        String.format(
            Locale.ROOT,
            "degree %d, texture index %.5g, maximum %.3g near Bunge angles %.0f, %.0f, %.0f degrees",
            density.degree(),
            density.textureIndex(),
            peak.value(),
            peak.phi1(),
            peak.phi(),
            peak.phi2()));
    return ExitStatus.DONE;
  }

  /** Returns how many steps of the grid make 30 degrees. */
  private int checkResultOptions() {
    if (Collections.frequency(List.of(targetsFile != null, !poles.isEmpty(), asCoefficients), true)
        > 1) {
      throw Failure.badInput("give at most one of --targets, --pole and --as-coefficients");
    }
    if (step != null && (targetsFile != null || asCoefficients)) {
      throw Failure.badInput("--step is for a grid, which --targets and --as-coefficients replace");
    }
    double steps = 30 / (step == null ? 5 : step);
    if (steps < 1 || steps > 300 || Math.abs(steps - Math.rint(steps)) > 1e-9) {
      throw Failure.badInput(
          "--step must divide 30 and be at least 0.1, as 2.5, 5 and 10 do, but is " + step);
    }
    return (int) Math.rint(steps);
  }

  private NumericArray poleGrids(OrientationDensity density, Texture texture, int stepsIn30) {
    int rings = 3 * stepsIn30 + 1;
    int around = 12 * stepsIn30 + 1;
    double radians = Math.PI / 6 / stepsIn30;
    double[][] angles = new double[2][rings * around];
    Arrays.setAll(angles[0], n -> Math.floorDiv(n, around) * radians);
    Arrays.setAll(angles[1], n -> n % around * radians);
    double[] values =
        poles.stream()
            .flatMapToDouble(
                pole -> Arrays.stream(density.poleFigure(texture.direction(pole), angles)))
            .toArray();
    return NumericArray.real(values, poles.size(), rings, around);
  }
}
