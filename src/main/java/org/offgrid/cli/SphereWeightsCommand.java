package org.offgrid.cli;

import java.io.IOException;
import java.util.Arrays;
import java.util.Locale;
import org.offgrid.cli.common.ExitStatus;
import org.offgrid.io.NumericArray;
import org.offgrid.sphere.Quadrature;
import org.offgrid.sphere.RingGrid;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "weights",
    description = {
      "Find nonnegative quadrature weights for points on the sphere.",
      "They integrate all polynomials up to the degree, and sum to 4 pi. Without --tol the search goes on to the rounding errors. If the residual stays above the tolerance, the best weights are written and the exit status is 3."
    },
    footer = {
      "  offgrid sphere weights --points angles.csv --degree 4 --out w.npy",
      "  offgrid sphere weights --grid healpix:20 --degree 61 --out w.npy"
    })
final class SphereWeightsCommand extends ReadingJob {
  enum Method {
    CGNR,
    INTERIOR_POINT,
    BOUNDED;

    /** picocli accepts this spelling, and shows it. */
    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
  }

  @Option(
      names = "--degree",
      required = true,
      paramLabel = "N",
      order = 4,
      converter = Converters.NotNegative.class,
      description = "The highest degree to integrate. Analysis to degree L needs 2L.")
  int degree;

  @Option(
      names = "--method",
      paramLabel = "NAME",
      order = 5,
      description =
          "cgnr (default), which is fastest; interior-point, which gives no zero weights; or bounded, which seeks the least residual.")
  Method method = Method.CGNR;

  @Option(
      names = "--max-iterations",
      paramLabel = "N",
      order = 6,
      converter = Converters.Positive.class,
      description = "Take no more steps than this. Default: 10000.")
  int maxIterations = 10_000;

  @Mixin SphereInputs.Sites where = new SphereInputs.Sites();

  @Override
  int run(Context context, Inputs inputs) throws IOException {
    SphereSites sites = where.sites(context, inputs);
    Messages messages = context.messages();
    Quadrature.Builder search =
        Quadrature.degree(degree)
            .method(Quadrature.Method.valueOf(method.name()))
            .maxIterations(maxIterations)
            .progress(messages);
    RingGrid grid = sites.grid();
    if (grid == null) {
      search.points(sites.angles());
    } else {
      search.grid(grid);
    }
    if (tolerance != null) {
      search.tolerance(tolerance);
    }
    Quadrature rule = messages.timed("solving", () -> search.solve(context.engine()));
    NumericArray weights = NumericArray.real(rule.weights());
    context
        .outputs()
        .write(
            weights,
            () -> SphereFigures.map("Quadrature weights of degree " + degree, sites, weights));
    String outcome =
        String.format(
            Locale.ROOT,
            "%d iterations, relative residual %.6g, %d of %d weights are zero",
            rule.iterations(),
            rule.residual(),
            Arrays.stream(weights.doubles()).filter(weight -> weight == 0).count(),
            sites.count());
    if (rule.converged()) {
      messages.say(outcome);
      return ExitStatus.DONE;
    }
    messages.say("not converged: " + outcome + "; the best weights are written. " + advice(rule));
    return ExitStatus.NOT_CONVERGED;
  }

  private String advice(Quadrature rule) {
    return rule.iterations() >= maxIterations
        ? "Raise --max-iterations, or lower --degree"
        : "Lower --degree, or "
            + (method == Method.BOUNDED ? "raise --tol" : "try --method bounded");
  }
}
