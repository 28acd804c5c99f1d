package org.offgrid.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.offgrid.Precision;
import org.offgrid.cli.common.ExitStatus;
import org.offgrid.cli.plot.Axis;
import org.offgrid.cli.plot.Figure;
import org.offgrid.internal.check.Arguments;
import org.offgrid.io.NumericArray;
import org.offgrid.io.internal.ArrayFormat;
import org.offgrid.io.internal.Shapes;
import org.offgrid.io.internal.StagedFile;
import org.offgrid.mri.Sense;
import org.offgrid.nfft.DensityWeights;
import org.offgrid.nfft.Nfft;
import org.offgrid.solve.Solution;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "mri",
    description = {
      "Reconstruct an image from non-Cartesian k-space, by least squares (CG-SENSE).",
      "Several coils without sensitivities give one image for each coil."
    },
    optionListHeading =
        "%nInputs are BART arrays, with or without .cfl, or .npy files.%nWithout --out, CSV goes to standard output. Options with * are required.%n%n",
    footer = "  offgrid mri --trajectory traj --kspace ksp --sensitivities maps --out img.cfl")
@SuppressWarnings("NullAway.Init") // picocli sets required options.
final class MriCommand extends ReadingJob {
  private static final double TOLERANCE = 1e-6;
  private static final double FLOAT_TOLERANCE = 1e-5;

  @Option(
      names = "--trajectory",
      required = true,
      paramLabel = "FILE",
      order = 0,
      description = "In cycles per field of view: (3, readout, spokes), or M rows of coordinates.")
  InputFile trajectoryFile;

  @Option(
      names = "--kspace",
      required = true,
      paramLabel = "FILE",
      order = 1,
      description = "The samples: (1, readout, spokes, coils), or (coils, M).")
  InputFile kspaceFile;

  @Option(
      names = "--sensitivities",
      paramLabel = "FILE",
      order = 2,
      description = "The coils' maps: (x, y, z, coils), or in .npy (coils, x, y[, z]).")
  @Nullable InputFile sensitivitiesFile;

  @Option(
      names = "--size",
      paramLabel = "N",
      split = ",",
      order = 3,
      converter = Converters.Positive.class,
      description = "Pixels along each axis. Default: from the maps, or else the trajectory.")
  int @Nullable [] sizeOption;

  @Option(
      names = "--weights",
      paramLabel = "FILE",
      order = 12,
      description =
          "A factor for each sample's squared misfit; none (default); or density, which needs fewer iterations but lets in more noise.")
  @Nullable InputFile weightsFile;

  @Option(
      names = "--precision",
      paramLabel = "TYPE",
      order = 13,
      description = "double (default) or float.")
  Precision precision = Precision.DOUBLE;

  @Mixin MriSolver solver = new MriSolver();

  @Override
  @Nullable Path outFile(Path folder) throws IOException {
    Path file = super.outFile(folder);
    return file != null && isBartBase(file) ? Path.of(file + ".cfl") : file;
  }

  /** A name with no extension, such as image or image_0.01, is that of a BART array. */
  static boolean isBartBase(Path file) throws IOException {
    return !ArrayFormat.extension(file).matches("[a-z].*")
        && !Files.isDirectory(file)
        && !StagedFile.isStream(file);
  }

  @Override
  int run(Context context, Inputs inputs) throws IOException {
    Messages messages = context.messages();
    MriTrajectory trajectory = MriTrajectory.read(inputs, trajectoryFile.orBartArray());
    MriCoilData kspace = MriCoilData.samples(inputs, kspaceFile.orBartArray(), trajectory);
    MriCoilData maps =
        sensitivitiesFile == null
            ? null
            : MriCoilData.sensitivities(
                inputs, sensitivitiesFile.orBartArray(), kspace.coils, trajectory.dimensions());
    int[] size = size(trajectory, maps);
    double[][] axes = trajectory.along(size, maps == null ? "--size" : "the sensitivities");
    trajectory.checkUnits(size, maps == null && sizeOption == null, messages);
    double[] weights = weights(context, inputs, trajectory, size, kspace.coils);

    double accuracy =
        Objects.requireNonNullElse(
            tolerance, precision == Precision.FLOAT ? FLOAT_TOLERANCE : TOLERANCE);
    Sense.Builder builder =
        Sense.image(size).trajectory(axes).coils(kspace.coils).precision(precision);
    if (maps != null) {
      builder.sensitivities(maps.numbers);
    }
    Sense sense = context.plan(builder.tolerance(accuracy), builder::plan);
    Solution solution = solver.solve(sense, kspace.numbers, weights, accuracy, messages);
    double[] images = solution.coefficients();
    int count = maps == null ? kspace.coils : 1;
    Outputs outputs = context.outputs();
    boolean bart = outputs.out() != null && ArrayFormat.isCfl(outputs.out());
    outputs.write(result(images, size, count, bart), () -> figure(images, size, count));
    if (solution.converged()) {
      return ExitStatus.DONE;
    }
    messages.say(
        "not converged: the solver broke down; scale the sensitivities towards 1, or use --precision double");
    return ExitStatus.NOT_CONVERGED;
  }

  private int[] size(MriTrajectory trajectory, @Nullable MriCoilData maps) {
    if (sizeOption == null) {
      return maps != null ? maps.shape : MriLayout.withoutTrailingOnes(trajectory.estimatedSize());
    }
    int[] size = MriLayout.withoutTrailingOnes(sizeOption);
    if (maps != null && !Arrays.equals(size, maps.shape)) {
      throw Failure.badInput(
          String.format(
              Locale.ROOT,
              "--size is %s, but the sensitivities in %s are %s",
              Arguments.describe(size),
              sensitivitiesFile,
              Arguments.describe(maps.shape)));
    }
    return size;
  }

  /** Returns a weight for each coil's every sample, or null if they would all be 1. */
  private double @Nullable [] weights(
      Context context, Inputs inputs, MriTrajectory trajectory, int[] size, int coils)
      throws IOException {
    Path folder = context.surroundings().folder();
    double[] band = trajectory.withinBand(size);
    double[] given;
    if (weightsFile == null || weightsFile.path().equals(folder.resolve("none"))) {
      if (Arrays.stream(band).allMatch(kept -> kept > 0)) {
        return null;
      }
      given = band;
    } else if (weightsFile.path().equals(folder.resolve("density"))) {
      given = density(context, trajectory.along(size, "--size"), band, size);
    } else {
      given = readWeights(inputs, weightsFile.orBartArray(), trajectory, coils);
    }
    return IntStream.range(0, coils * band.length)
        .mapToDouble(j -> given[j % given.length] * band[j % band.length])
        .toArray();
  }

  /** Samples beyond the band are left out, because they would fold onto the others. */
  private static double[] density(Context context, double[][] axes, double[] band, int[] size) {
    int[] kept = IntStream.range(0, band.length).filter(j -> band[j] > 0).toArray();
    double[][] points = new double[axes.length][];
    Arrays.setAll(points, a -> Arrays.stream(kept).mapToDouble(j -> axes[a][j]).toArray());
    Nfft.Builder transform =
        Nfft.modes(size).period(Arrays.stream(size).asDoubleStream().toArray()).points(points);
    double[] areas =
        context
            .messages()
            .timed("density weights", () -> DensityWeights.pipeMenon(context.engine(), transform));
    double[] weights = new double[band.length];
    double pixels = Shapes.count(size); // SENSE is the NFFT over √pixels.
    for (int i = 0; i < kept.length; i++) {
      weights[kept[i]] = pixels * areas[i];
    }
    return weights;
  }

  private static double[] readWeights(
      Inputs inputs, InputFile file, MriTrajectory trajectory, int coils) throws IOException {
    MriCoilData read = MriCoilData.samples(inputs, file, trajectory);
    double[][] parts = NumericArray.real(read.numbers, read.numbers.length / 2, 2).columns();
    if ((read.coils != 1 && read.coils != coils) || Arguments.largest(parts[1], "weights") > 0) {
      throw Failure.badInput(
          file + ": weights must be real, with one set for all coils or one for each");
    }
    return Arguments.factors(parts[0], parts[0].length, "weights in " + file);
  }

  private NumericArray result(double[] images, int[] size, int count, boolean bart) {
    NumericArray exact =
        bart
            ? NumericArray.complex(
                MriLayout.transposed(images, images.length / 2 / count),
                MriLayout.bartShape(size, count))
            : NumericArray.complex(images, count == 1 ? size : MriLayout.prepend(count, size));
    return precision == Precision.FLOAT
        ? NumericArray.complex(exact.floats(), exact.shape())
        : exact;
  }

  private static Figure figure(double[] images, int[] size, int count) {
    double[] magnitudes = new double[images.length / 2 / count];
    for (int i = 0; i < images.length; i++) {
      int pixel = i / 2 % magnitudes.length;
      magnitudes[pixel] = Math.hypot(magnitudes[pixel], images[i]);
    }
    List<Axis> axes =
        IntStream.range(0, size.length)
            .mapToObj(a -> Axis.ofModes(Figure.COORDINATES.get(a), size[a]))
            .toList();
    String title = count == 1 ? "MRI" : "MRI, root sum of squares of " + count + " coils";
    return Figure.onGrid(title, "magnitude", axes, size, magnitudes);
  }
}
