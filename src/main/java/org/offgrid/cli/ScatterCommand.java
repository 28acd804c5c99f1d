package org.offgrid.cli;

import java.io.IOException;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.offgrid.cli.common.ExitStatus;
import org.offgrid.cli.common.NumberText;
import org.offgrid.internal.check.Directions;
import org.offgrid.io.MeshFile;
import org.offgrid.io.NumericArray;
import org.offgrid.pde.Scattering;
import org.offgrid.pde.ScatteringFilter;
import org.offgrid.pde.ScatteringSolution;
import org.offgrid.sphere.RingGrid;
import picocli.CommandLine.Command;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

@Command(
    name = "scatter",
    description = {
      "Scatter a plane wave from a sound-soft obstacle, and give the far field.",
      "The incident wave is exp(i K d.x), and far from the origin the scattered wave is u exp(i K r)/r. The result is the complex u for each direction. The linear system is solved to a --tol of 1e-4; the mesh adds an error of a few percent at four edges a wavelength, and less if it is finer."
    },
    footer = {
      "  offgrid scatter --mesh hull.obj --wavenumber 2 --direction 0,0,1 \\",
      "      --targets directions.csv --out far.csv"
    })
@SuppressWarnings("NullAway.Init") // picocli sets required options.
final class ScatterCommand extends ReadingJob {
  @Option(
      names = "--mesh",
      required = true,
      paramLabel = "FILE",
      order = 0,
      description = "The obstacle's closed surface: an .obj or .stl file.")
  InputFile meshFile;

  @Option(
      names = "--wavenumber",
      required = true,
      paramLabel = "K",
      order = 1,
      converter = Converters.Length.class,
      description = "2 pi over the wavelength, which is in the mesh's unit.")
  double wavenumber;

  @Option(
      names = "--direction",
      paramLabel = "X,Y,Z",
      order = 2,
      converter = Direction.Parser.class,
      description = "Where the incident wave travels. Default: 0,0,1.")
  Direction direction = new Direction(0, 0, 1);

  @Option(
      names = "--targets",
      paramLabel = "FILE",
      order = 3,
      description = "The directions to observe: " + SphereInputs.POINTS)
  @Nullable InputFile targetsFile;

  @Option(
      names = "--grid",
      paramLabel = "GRID",
      order = 4,
      converter = SphereInputs.Grid.class,
      description = "In place of --targets: " + SphereInputs.GRIDS + ".")
  @Nullable RingGrid grid;

  @Option(
      names = "--max-edge",
      paramLabel = "L",
      order = 10,
      converter = Converters.Length.class,
      description =
          "Take the flat faces as the true shape, and cut them into panels with no edge above L.")
  @Nullable Double maxEdge;

  @Option(
      names = "--filter",
      paramLabel = "NAME",
      order = 11,
      description = "What makes the kernel smooth: product (default) or repeated.")
  ScatteringFilter filter = ScatteringFilter.PRODUCT;

  @Option(
      names = "--max-iterations",
      paramLabel = "N",
      order = 12,
      converter = Converters.Positive.class,
      description = "Take no more steps than this. Default: 300.")
  @Nullable Integer maxIterations;

  @Mixin SphereInputs sphere = new SphereInputs();

  record Direction(double x, double y, double z) {
    static final class Parser implements ITypeConverter<Direction> {
      @Override
      public Direction convert(String text) {
        double[] d =
            Arrays.stream(text.split(",", -1))
                .map(String::strip)
                .mapToDouble(NumberText::number)
                .toArray();
        if (d.length != 3
            || !Arrays.stream(d).allMatch(Double::isFinite)
            || Arrays.stream(d).allMatch(part -> part == 0)) {
          throw new TypeConversionException(
              "expected three numbers that are not all 0, such as 0,0,1, but found '" + text + "'");
        }
        return new Direction(d[0], d[1], d[2]);
      }
    }
  }

  @Override
  int run(Context context, Inputs inputs) throws IOException {
    SphereSites sites = sites(context, inputs);
    if (!meshFile.columns().isEmpty()) {
      throw Failure.badInput(meshFile + ": a mesh has no columns to pick");
    }
    Messages messages = context.messages();
    MeshFile mesh = messages.timed("reading " + meshFile, () -> MeshFile.read(meshFile.path()));
    Scattering plan = plan(context, mesh);
    ScatteringSolution solution =
        messages.timed(
            "solving", () -> plan.solvePlaneWave(direction.x(), direction.y(), direction.z()));
    double[][] to = Directions.unitVectors(sites.angles(), "the directions");
    double[] field = messages.timed("summing the far field", () -> solution.farField(to));
    context
        .outputs()
        .write(NumericArray.complex(field), () -> ScatterFigures.of(sites, to, direction, field));
    String outcome =
        String.format(
            Locale.ROOT,
            "%d iterations, relative residual %.3g",
            solution.iterations(),
            solution.residual());
    if (solution.converged()) {
      messages.say(outcome);
      return ExitStatus.DONE;
    }
    messages.say(
        "not converged: "
            + outcome
            + "; the best result is written. Raise --max-iterations or --tol");
    return ExitStatus.NOT_CONVERGED;
  }

  private SphereSites sites(Context context, Inputs inputs) throws IOException {
    if (targetsFile != null && grid == null) {
      return sphere.points(context, inputs, targetsFile);
    }
    if (grid != null && targetsFile == null) {
      return new SphereSites(grid);
    }
    throw Failure.badInput(
        "give either --targets with a file of directions, or a --grid such as cell-centered:90,180");
  }

  private Scattering plan(Context context, MeshFile mesh) {
    Scattering.Builder builder =
        Scattering.mesh(mesh.vertices(), mesh.triangles())
            .wavenumber(wavenumber)
            .filter(filter)
            .progress(context.messages());
    Optional.ofNullable(maxEdge).ifPresent(builder::maxEdge);
    Optional.ofNullable(maxIterations).ifPresent(builder::maxIterations);
    Optional.ofNullable(tolerance).ifPresent(builder::tolerance);
    context.engine(); // A fault of the device is not one of the mesh.
    try {
      return context.plan(builder, builder::plan);
    } catch (IllegalArgumentException e) {
      throw Failure.badInput(
          meshFile
              + ": "
              + String.valueOf(e.getMessage()).replace("a maximum edge such as", "--max-edge"));
    }
  }
}
