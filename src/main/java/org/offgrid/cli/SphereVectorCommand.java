package org.offgrid.cli;

import java.io.IOException;
import java.util.Arrays;
import java.util.Collections;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.offgrid.cli.common.ExitStatus;
import org.offgrid.io.NumericArray;
import org.offgrid.io.internal.ArrayFormat;
import org.offgrid.solve.LeastSquares;
import org.offgrid.solve.Solution;
import org.offgrid.sphere.Harmonics;
import org.offgrid.sphere.RingGrid;
import org.offgrid.sphere.VectorTransform;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "vector",
    description = {
      "Split a tangent field into its curl-free and divergence-free parts.",
      "The result is the eastward and the northward component of one part; the plot shows its speed.",
      "On a grid that resolves the degree this is quadrature. Otherwise it is least squares, solved to --tol; if that is not reached, the exit status is 3."
    },
    footer = {
      "  offgrid sphere vector --points angles.csv --vectors xy.csv --degree 4 \\",
      "      --part divergence-free"
    })
@SuppressWarnings("NullAway.Init") // picocli sets required options.
final class SphereVectorCommand extends ReadingJob {

  enum Part {
    CURL_FREE,
    DIVERGENCE_FREE;

    /** picocli accepts this spelling too. */
    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
  }

  @Option(
      names = "--vectors",
      required = true,
      paramLabel = "FILE",
      order = 1,
      description =
          "A row for each point: the eastward and the northward component, or x, y and z.")
  InputFile vectorsFile;

  @Option(
      names = "--degree",
      required = true,
      paramLabel = "L",
      order = 4,
      converter = Converters.Positive.class,
      description = "The highest degree to keep.")
  int degree;

  @Option(
      names = "--part",
      required = true,
      paramLabel = "NAME",
      order = 9,
      description = "curl-free or divergence-free.")
  Part part;

  @Option(
      names = "--max-iterations",
      paramLabel = "N",
      order = 10,
      converter = Converters.Positive.class,
      description = "The most steps of the solver. Default: 500.")
  int iterations = 500;

  @Mixin SphereInputs.Sites places = new SphereInputs.Sites();

  @Override
  int run(Context context, Inputs inputs) throws IOException {
    SphereSites sites = places.sites(context, inputs);
    TangentVectors vectors = TangentVectors.read(inputs, vectorsFile, sites);
    VectorTransform.Builder builder = VectorTransform.degree(degree).realSamples(true);
    RingGrid grid = sites.grid();
    if (grid == null) {
      builder.points(sites.angles());
    } else {
      builder.grid(grid);
    }
    if (tolerance != null) {
      builder.tolerance(tolerance);
    }
    if (Harmonics.count(degree) - 1 > sites.count() || sites.aliases(degree)) {
      context.messages().say("warning: " + sites + ", too few for degree " + degree);
    }
    Solution solution = null;
    VectorTransform plan = context.plan(builder, builder::plan);
    double[] field = vectors.cartesian();
    if (grid == null || degree > grid.exactDegree()) {
      solution = solve(context.messages(), plan, grid, field);
    }
    double[] coefficients = solution == null ? plan.analyze(field) : solution.coefficients();
    double[] kept =
        part == Part.CURL_FREE ? plan.curlFree(coefficients) : plan.divergenceFree(coefficients);
    double[] rows = vectors.eastAndNorth(kept);
    NumericArray pairs = NumericArray.complex(rows);
    // Text has two columns for a complex number.
    context
        .outputs()
        .write(
            out != null && ArrayFormat.keepsShape(out)
                ? NumericArray.real(rows, sites.count(), 2)
                : pairs,
            () ->
                SphereFigures.map(
                    "Speed of the " + part + " part",
                    sites,
                    NumericArray.real(Numbers.plottable(pairs, sites.count()))));
    return solution == null
        ? ExitStatus.DONE
        : SolverOptions.report(
            context.messages(), solution, "Raise --max-iterations or --tol, or lower --degree");
  }

  private Solution solve(
      Messages messages, VectorTransform plan, @Nullable RingGrid grid, double[] field) {
    LeastSquares problem = LeastSquares.of(plan).maxIterations(iterations).progress(messages);
    if (grid != null) {
      problem.weights(
          Collections.nCopies(3, grid.weights()).stream()
              .flatMapToDouble(Arrays::stream)
              .toArray());
    }
    if (tolerance != null) {
      problem.tolerance(tolerance);
    }
    return messages.timed("solving", () -> problem.solve(field));
  }
}
