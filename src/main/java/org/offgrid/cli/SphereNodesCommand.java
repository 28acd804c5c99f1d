package org.offgrid.cli;

import java.io.IOException;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.offgrid.cli.common.ExitStatus;
import org.offgrid.io.NumericArray;
import org.offgrid.sphere.Nodes;
import org.offgrid.sphere.RingGrid;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "nodes",
    description = {
      "List points on the sphere, as rows of colatitude and longitude in radians.",
      "Give one of --grid, --reuter, --fibonacci and --random."
    },
    footer = "  offgrid sphere nodes --fibonacci 1000 --out nodes.csv")
final class SphereNodesCommand extends Job {
  @Option(
      names = "--grid",
      paramLabel = "GRID",
      order = 0,
      converter = SphereInputs.Grid.class,
      description = SphereInputs.GRIDS + ".")
  @Nullable RingGrid grid;

  @Option(
      names = "--reuter",
      paramLabel = "S",
      order = 1,
      converter = Converters.Positive.class,
      description = "Reuter's grid, whose points are pi/S apart.")
  int reuter;

  @Option(
      names = "--fibonacci",
      paramLabel = "M",
      order = 2,
      converter = Converters.Positive.class,
      description = "M points on the Fibonacci spiral.")
  int fibonacci;

  @Option(
      names = "--random",
      paramLabel = "M",
      order = 3,
      converter = Converters.Positive.class,
      description = "M points, drawn uniformly by area.")
  int random;

  @Option(names = "--seed", paramLabel = "N", order = 4, description = "Of --random. Default: 0.")
  long seed;

  @Option(names = "--lat-lon", order = 5, description = "Give latitude and longitude in degrees.")
  boolean latLon;

  @Option(
      names = "--weights",
      order = 6,
      description = "Give the quadrature weights of --grid in place of its points.")
  boolean weights;

  @Override
  int run(Context context) throws IOException {
    if (IntStream.of(grid == null ? 0 : 1, reuter, fibonacci, random)
            .filter(size -> size > 0)
            .count()
        != 1) {
      throw Failure.badInput("give one of --grid, --reuter, --fibonacci and --random");
    }
    if (!weights) {
      double[][] angles = angles();
      context.outputs().inRows().write(table(angles), () -> SphereFigures.nodes(angles));
    } else if (grid != null) {
      SphereSites sites = new SphereSites(grid);
      NumericArray result = NumericArray.real(grid.weights());
      context.outputs().write(result, () -> SphereFigures.map("Quadrature weights", sites, result));
    } else {
      throw Failure.badInput(
          "--weights needs --grid; for other points, use offgrid sphere weights");
    }
    return ExitStatus.DONE;
  }

  private double[][] angles() {
    if (grid != null) {
      return grid.points();
    }
    return reuter > 0
        ? Nodes.reuter(reuter)
        : fibonacci > 0 ? Nodes.fibonacci(fibonacci) : Nodes.random(random, seed);
  }

  private NumericArray table(double[][] angles) {
    return latLon
        ? Numbers.rows(
            Arrays.stream(angles[0]).map(angle -> 90 - Math.toDegrees(angle)).toArray(),
            Arrays.stream(angles[1]).map(Math::toDegrees).toArray())
        : Numbers.rows(angles);
  }
}
