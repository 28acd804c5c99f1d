package org.offgrid.cli;

import java.io.IOException;
import org.offgrid.cli.common.ExitStatus;
import org.offgrid.rotation.Rotations;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "nodes",
    description = {
      "List rotations, by default as rows of z-y-z Euler angles in radians.",
      "Give either --grid or --random."
    },
    footer = "  offgrid so3 nodes --random 1000 --as quaternion --out nodes.csv")
final class So3NodesCommand extends Job {
  @Option(
      names = "--grid",
      paramLabel = "G",
      order = 0,
      converter = Converters.Positive.class,
      description = "The nodes of " + RotationSites.GRID)
  int grid;

  @Option(
      names = "--random",
      paramLabel = "M",
      order = 1,
      converter = Converters.Positive.class,
      description = "M rotations, drawn uniformly (by the Haar measure).")
  int random;

  @Option(names = "--seed", paramLabel = "N", order = 2, description = "Of --random. Default: 0.")
  long seed;

  @Mixin RotationOutput output = new RotationOutput();

  @Override
  int run(Context context) throws IOException {
    if ((grid > 0) == (random > 0)) {
      throw Failure.badInput("give either --grid or --random");
    }
    Rotations nodes = grid > 0 ? Rotations.grid(grid) : Rotations.random(random, seed);
    context
        .outputs()
        .inRows()
        .write(output.rows(nodes), () -> Figures.nodes(output.names(), output.angles(nodes)));
    return ExitStatus.DONE;
  }
}
