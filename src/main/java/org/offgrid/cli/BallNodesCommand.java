package org.offgrid.cli;

import java.io.IOException;
import org.offgrid.ball.BallGrid;
import org.offgrid.cli.common.ExitStatus;
import org.offgrid.cli.plot.Figure;
import org.offgrid.io.NumericArray;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "nodes",
    description = "List the points of the spherical Gauss-Laguerre grid, as rows of x, y, z.",
    footer = "  offgrid ball nodes --grid 4 --out nodes.csv")
final class BallNodesCommand extends Job {
  @Option(
      names = "--grid",
      required = true,
      paramLabel = "G",
      order = 0,
      converter = Converters.Positive.class,
      description = "The nodes of " + BallSites.GRID)
  int bandlimit;

  @Option(
      names = "--weights",
      order = 1,
      description = "Give the weights for integrals of f exp(-r^2) in place of the points.")
  boolean weights;

  @Override
  int run(Context context) throws IOException {
    BallGrid grid = BallGrid.of(bandlimit);
    double[][] points = grid.points();
    if (weights) {
      double[] values = grid.weights();
      context
          .outputs()
          .write(
              NumericArray.real(values),
              () ->
                  Figure.atPoints(
                      "Quadrature weights", "weight", Figure.COORDINATES, points, values));
    } else {
      context
          .outputs()
          .inRows()
          .write(Numbers.rows(points), () -> Figures.nodes(Figure.COORDINATES, points));
    }
    return ExitStatus.DONE;
  }
}
