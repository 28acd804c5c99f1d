package org.offgrid.spark.cli;

import java.io.IOException;
import java.io.PrintStream;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.offgrid.cli.common.ExitStatus;
import org.offgrid.solve.Solution;
import org.offgrid.spark.SparkLeastSquares;
import org.offgrid.spark.SparkNfft;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "inverse",
    description =
        "Find the coefficients whose forward transform fits the values best, in one pass over the table.",
    footerHeading = "%nExample:%n",
    footer =
        "  offgrid-spark inverse --points data.parquet:x,y --values re,im \\%n    --modes 8,8 --out F.npy")
final class InverseCommand extends CoefficientJob {
  @Option(
      names = "--tikhonov",
      paramLabel = "L",
      description = "Add L times the squared norm of the result to the misfit.")
  double tikhonov;

  @Option(
      names = "--max-iterations",
      paramLabel = "N",
      description = "Take no more steps than this. Default: 500.")
  @Nullable Integer maxIterations;

  @Override
  int run(PrintStream out, PrintStream err) throws IOException {
    SparkNfft.Builder builder = builder(modes);
    Table table = openChecked();
    SparkLeastSquares solver =
        SparkLeastSquares.of(builder.points(table.points).plan(table.rows)).tikhonov(tikhonov);
    if (weights != null) {
      solver.weights(table.column("--weights", weights));
    }
    if (maxIterations != null) {
      solver.maxIterations(maxIterations);
    }
    Solution fit = solver.solve(table.columns("--values", values));
    write(fit.coefficients(), out);
    String outcome =
        String.format(
            Locale.ROOT,
            "%d iterations, relative residual %s%.3g (of the normal equations: %.3g)",
            fit.iterations(),
            fit.residual() <= Math.sqrt(tolerance) ? "at most " : "",
            fit.residual(),
            fit.normalResidual());
    Main.say(
        err,
        fit.converged()
            ? outcome
            : "not converged: "
                + outcome
                + "; the best result is written. Raise --max-iterations or --tol, use fewer modes, or regularise with --tikhonov");
    return fit.converged() ? ExitStatus.DONE : ExitStatus.NOT_CONVERGED;
  }
}
