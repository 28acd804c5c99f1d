package org.offgrid.cli;

import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.offgrid.ball.BallGrid;
import org.offgrid.cli.common.ExitStatus;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "analyze",
    description = {
      "Find the spherical Gauss-Laguerre coefficients of values on the grid.",
      "This is exact for a function whose bandlimit is at most the grid's. 'ball nodes' lists the points."
    },
    footer = "  offgrid ball analyze --values shells.npy --grid 4")
@SuppressWarnings("NullAway.Init") // picocli sets required options.
final class BallAnalyzeCommand extends ReadingJob {
  @Option(
      names = "--values",
      required = true,
      paramLabel = "FILE",
      order = 0,
      description = "A real or complex value for each point of the grid.")
  InputFile valuesFile;

  @Option(
      names = "--grid",
      required = true,
      paramLabel = "G",
      order = 1,
      converter = Converters.Positive.class,
      description = "The values lie on " + BallSites.GRID)
  int grid;

  @Option(
      names = "--bandlimit",
      paramLabel = "B",
      order = 2,
      converter = Converters.Positive.class,
      description = "The highest n to find: at most G, and G by default.")
  @Nullable Integer bandlimit;

  @Override
  int run(Context context, Inputs inputs) throws IOException {
    int limit = Series.BALL.within(grid, bandlimit);
    BallSites sites = new BallSites(BallGrid.of(grid));
    sites.analyze(context, sites.values(inputs, valuesFile).array(), limit, tolerance);
    return ExitStatus.DONE;
  }
}
