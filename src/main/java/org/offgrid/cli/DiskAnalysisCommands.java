package org.offgrid.cli;

import java.io.IOException;
import java.util.Arrays;
import org.offgrid.cli.common.ExitStatus;
import org.offgrid.cli.plot.Figure;
import org.offgrid.disk.DiskHarmonics;
import org.offgrid.disk.DiskTransform;
import org.offgrid.io.NumericArray;
import org.offgrid.solve.Solution;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** The commands that take images to coefficients. */
final class DiskAnalysisCommands {
  /** The decades of magnitude that a plot shows. */
  private static final int DECADES = 6;

  private DiskAnalysisCommands() {}

  @Command(
      name = "adjoint",
      description = {
        "Apply the adjoint transform to images: a_i = h sum_j f_j conj psi_i(x_j).",
        "This is only near the inverse of 'disk forward'; for that, use 'disk expand'."
      },
      footer = "  offgrid disk adjoint --image image.npy --out a.npy")
  static final class Adjoint extends DiskImageJob {
    @Mixin BasisOption choice = new BasisOption();

    @Override
    int run(Context context, Inputs inputs, DiskImages images, DiskHarmonics complex)
        throws IOException {
      DiskHarmonics basis = suiting(images, choice.of(complex));
      DiskTransform plan = plan(context, basis, images.isReal(), images.batch());
      double[] result =
          context.messages().timed("transforming", () -> plan.adjoint(images.array().doubles()));
      write(context, "Adjoint disk transform", basis, result, images.batch());
      return ExitStatus.DONE;
    }
  }

  @Command(
      name = "expand",
      description = "Find the coefficients that fit images best, by least squares.",
      footer = "  offgrid disk expand --image image.npy --basis real --out a.npy")
  static final class Expand extends DiskImageJob {
    @Mixin BasisOption choice = new BasisOption();
    @Mixin Solver solver = new Solver();

    @Override
    int run(Context context, Inputs inputs, DiskImages images, DiskHarmonics complex)
        throws IOException {
      DiskHarmonics basis = suiting(images, choice.of(complex));
      DiskTransform plan = plan(context, basis, images.isReal(), images.batch());
      Solution fit = solver.solve(context, plan, images.masked(basis), tolerance);
      write(context, "Disk harmonics", basis, fit.coefficients(), images.batch());
      return Solver.report(context, fit);
    }
  }

  private static DiskHarmonics suiting(DiskImages images, DiskHarmonics basis) {
    if (basis.isReal() && !images.isReal()) {
      throw Failure.badInput(images.file() + ": is complex, but --basis real takes real images");
    }
    return basis;
  }

  private static void write(
      Job.Context context, String title, DiskHarmonics basis, double[] numbers, int batch)
      throws IOException {
    NumericArray result =
        Numbers.array(numbers, !basis.isReal(), Values.shape(batch, basis.count()));
    context
        .outputs()
        .write(
            result,
            () ->
                figure(
                    DiskJob.titled(title, batch), basis, Numbers.plottable(result, basis.count())));
  }

  private static Figure figure(String title, DiskHarmonics basis, double[] values) {
    double largest = Arrays.stream(values).map(Math::abs).max().orElse(0);
    if (largest == 0) {
      return DiskJob.overBasis(title, "magnitude", basis, values);
    }
    double floor = Math.log10(largest) - DECADES;
    double[] logarithms =
        Arrays.stream(values).map(value -> Math.max(Math.log10(Math.abs(value)), floor)).toArray();
    return DiskJob.overBasis(title, "log10 of the magnitude", basis, logarithms);
  }
}
