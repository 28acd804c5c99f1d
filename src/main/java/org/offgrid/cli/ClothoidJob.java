package org.offgrid.cli;

import java.io.IOException;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.offgrid.cli.common.ExitStatus;
import org.offgrid.cli.plot.Figure;
import org.offgrid.curve.Clothoid;
import org.offgrid.curve.ClothoidSpline;
import org.offgrid.io.NumericArray;
import org.offgrid.io.internal.Shapes;
import org.offgrid.task.TooLargeException;
import picocli.CommandLine.Option;

/** A job on the clothoids through a file's points. */
@SuppressWarnings("NullAway.Init") // picocli sets required options.
abstract class ClothoidJob extends ReadingJob {
  static final String HOST_ONLY =
      "It runs on one CPU thread and to roundoff, whatever --device, --threads and --tol say.";
  static final String HEADINGS = "The heading at each point, in radians from the x axis towards y.";
  static final double[][] NO_TARGETS = {{}, {}};

  private static final List<String> SAMPLE_COLUMNS = List.of("s", "x", "y", "heading", "curvature");

  /** A sample this near to the end, in steps, is the end. */
  private static final double SAME_PLACE = 1e-9;

  @Option(
      names = "--points",
      required = true,
      paramLabel = "FILE",
      order = 0,
      description = "Rows of x and y, in their order along the curve.")
  InputFile pointsFile;

  @Option(names = "--closed", order = 10, description = "Join the last point to the first.")
  boolean closed;

  /** Reads the points, and the headings if there is a file of them. */
  final ClothoidSpline.Builder builder(Inputs inputs, @Nullable InputFile headings)
      throws IOException {
    Points points = planePoints(inputs, pointsFile);
    ClothoidSpline.Builder builder =
        ClothoidSpline.through(points.axes()[0], points.axes()[1]).closed(closed);
    if (headings != null) {
      Points angles = inputs.points(headings);
      if (angles.dimensions() != 1) {
        throw Failure.badInput(
            headings
                + ": has "
                + angles.dimensions()
                + " columns, but headings are one; pick it, as in "
                + headings.path()
                + ":"
                + angles.dimensions());
      }
      if (angles.count() != points.count()) {
        throw Failure.badInput(
            points + ", but " + headings + " has " + angles.count() + " headings");
      }
      builder.headings(angles.axes()[0]);
    }
    return builder;
  }

  final ClothoidSpline fit(Context context, ClothoidSpline.Builder builder) {
    try {
      return context.messages().timed("fitting", builder.progress(context.messages())::fit);
    } catch (IllegalArgumentException e) {
      throw Failure.badInput(pointsFile + ": " + e.getMessage());
    }
  }

  static Points planePoints(Inputs inputs, InputFile file) throws IOException {
    Points points = inputs.points(file);
    if (points.dimensions() != 2) {
      throw Failure.badInput(
          file
              + (points.dimensions() == 1
                  ? ": has one column, but points in the plane need x and y"
                  : ": has 3 columns, but points in the plane have 2; pick them, as in "
                      + file.path()
                      + ":1,2"));
    }
    return points;
  }

  /** Writes a row for each multiple of the step, and one for the end. */
  static void writeSamples(Context context, ClothoidSpline spline, double step, String title)
      throws IOException {
    int width = SAMPLE_COLUMNS.size();
    double steps = Math.max(Math.ceil(spline.length() / step - SAME_PLACE), 1);
    double[] rows;
    try {
      rows = new double[Shapes.requireRoom("the samples", (steps + 1) * width, Double.BYTES)];
    } catch (TooLargeException e) {
      throw Failure.badInput(
          String.format(
              Locale.ROOT,
              "--step %s along a length of %.6g gives %.3g rows, which do not fit in memory; take a longer step",
              step,
              spline.length(),
              steps + 1));
    }
    int count = rows.length / width;
    for (int i = 0; i < count; i++) {
      double s = i < count - 1 ? i * step : spline.length();
      double[] row = {s, spline.x(s), spline.y(s), spline.heading(s), spline.curvature(s)};
      System.arraycopy(row, 0, rows, i * width, width);
    }
    context
        .outputs()
        .write(
            NumericArray.real(rows, count, width),
            SAMPLE_COLUMNS,
            () -> Figure.ofSpline(title, spline, NO_TARGETS));
  }

  /** Says what curve was found, once the result is written, and returns the exit status. */
  static int report(Messages messages, ClothoidSpline spline) {
    int count = spline.segments().size();
    String outcome =
        String.format(
            Locale.ROOT,
            "%d segment%s, length %.9g, largest curvature jump %.2g",
            count,
            count == 1 ? "" : "s",
            spline.length(),
            spline.curvatureJump());
    if (spline.converged()) {
      messages.detail(spline.iterations() + " iterations");
      messages.say(outcome);
      return ExitStatus.DONE;
    }
    messages.say(
        "not converged after "
            + spline.iterations()
            + " iterations: "
            + outcome
            + place(spline)
            + "; the best result is written. Add points where the curve turns sharply, ease any"
            + " --end-curvatures, or raise --max-iterations.");
    return ExitStatus.NOT_CONVERGED;
  }

  private static String place(ClothoidSpline spline) {
    List<Clothoid> segments = spline.segments();
    for (int j = spline.closed() ? 0 : 1; j < segments.size(); j++) {
      Clothoid before = segments.get(Math.floorMod(j - 1, segments.size()));
      if (Math.abs(segments.get(j).curvature(0) - before.curvature(before.length()))
          >= spline.curvatureJump()) {
        return " at point " + (j + 1);
      }
    }
    return " at an end";
  }
}
