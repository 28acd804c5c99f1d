package org.offgrid.cli;

import org.jspecify.annotations.Nullable;
import org.offgrid.cli.Converters.Periods;
import org.offgrid.nfft.ModeOrder;
import org.offgrid.nfft.Nfft;
import picocli.CommandLine.Option;

/** The options of the transforms between modes and points, and the plan that they describe. */
final class NfftOptions extends TransformOptions {
  @Option(
      names = "--period",
      paramLabel = "P[,P...]",
      order = 51,
      description = "One for all axes, or one for each. Default: 2pi.")
  @Nullable Periods period;

  @Option(
      names = "--mode-order",
      paramLabel = "ORDER",
      order = 52,
      description = "centered (default; from -N/2 up) or fft (from 0).")
  ModeOrder modeOrder = ModeOrder.CENTERED;

  Nfft plan(
      Job.Context context, Points points, int[] modes, int batch, @Nullable Double tolerance) {
    Nfft.Builder builder =
        Nfft.modes(modes)
            .points(points.axes())
            .sign(sign)
            .modeOrder(modeOrder)
            .precision(precision)
            .batch(Math.max(batch, 1));
    if (period != null) {
      builder.period(period.along(points));
    }
    if (tolerance != null) {
      builder.tolerance(tolerance);
    }
    return context.messages().timed("planning", () -> builder.plan(context.engine()));
  }
}
