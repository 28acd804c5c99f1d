package org.offgrid.cli.demo;

import java.util.List;
import java.util.Locale;
import org.offgrid.Engine;
import org.offgrid.cli.plot.Axis;
import org.offgrid.cli.plot.Figure;
import org.offgrid.io.NumericArray;
import org.offgrid.nfft.Nfft;
import org.offgrid.solve.EarlyStop;
import org.offgrid.solve.LeastSquares;
import org.offgrid.solve.Solution;
import org.offgrid.task.Progress;

/**
 * Reconstructs a head phantom from its Fourier transform on a spiral, as an MRI scanner samples it.
 * The samples come from a closed form, not from the transform that is inverted.
 */
public final class PhantomDemo implements Demo {
  private static final int PIXELS = 256;
  private static final double PIXEL = 2.0 / PIXELS;
  private static final double NYQUIST = 0.5 / PIXEL;

  /** Between turns and along them. A field of view of 2 needs 1/2 or less. */
  private static final double SPACING = 0.4;

  /**
   * The spiral misses the corners of the spectrum, so the solver stops before it guesses at them.
   */
  private static final int STEPS = 15;

  private static final int SUBSAMPLES = 4;

  @Override
  public Outcome run(Engine engine, double tolerance, Progress progress) {
    int count = (int) (Math.PI * NYQUIST * NYQUIST / (SPACING * SPACING));
    double[] kx = new double[count];
    double[] ky = new double[count];
    for (int j = 0; j < count; j++) {
      double radius = NYQUIST * Math.sqrt((double) j / count); // An equal area for each sample.
      kx[j] = radius * Math.cos(2 * Math.PI * radius / SPACING);
      ky[j] = radius * Math.sin(2 * Math.PI * radius / SPACING);
    }
    // The pixels are the modes: F(k) ≈ Σ PIXEL² f_n exp(−2πi k·n PIXEL).
    Solution solution;
    try (Nfft plan =
        Nfft.modes(PIXELS, PIXELS)
            .points(kx, ky)
            .period(1 / PIXEL)
            .tolerance(tolerance)
            .plan(engine)) {
      solution =
          LeastSquares.of(plan)
              .earlyStop(EarlyStop.after(STEPS))
              .progress(progress)
              .solve(SheppLogan.transform(kx, ky));
    }
    double[] coefficients = solution.coefficients();
    double[] image = new double[PIXELS * PIXELS];
    for (int n = 0; n < image.length; n++) {
      image[n] = coefficients[2 * n] / (PIXEL * PIXEL);
    }
    List<Axis> axes =
        List.of(new Axis("x", -1, 1 - PIXEL, false), new Axis("y", -1, 1 - PIXEL, false));
    return new Outcome(
        NumericArray.real(image, PIXELS, PIXELS),
        Figure.onGrid(
            "Shepp-Logan phantom from " + count + " samples on a spiral",
            "density",
            axes,
            new int[] {PIXELS, PIXELS},
            image),
        String.format(
            Locale.ROOT,
            "Reconstructed %d x %d pixels from %d Fourier samples on a spiral in %d iterations.%n"
                + "Relative error against the phantom: %.4f (its edges are sharper than the spiral resolves).",
            PIXELS,
            PIXELS,
            count,
            solution.iterations(),
            relativeError(image)));
  }

  /** The ℓ² error against the phantom's mean over each pixel. */
  private static double relativeError(double[] image) {
    double error = 0;
    double norm = 0;
    for (int n = 0; n < image.length; n++) {
      double mean = 0;
      for (int s = 0; s < SUBSAMPLES * SUBSAMPLES; s++) {
        mean +=
            SheppLogan.density(
                position(n / PIXELS, s / SUBSAMPLES), position(n % PIXELS, s % SUBSAMPLES));
      }
      mean /= SUBSAMPLES * SUBSAMPLES;
      error += (image[n] - mean) * (image[n] - mean);
      norm += mean * mean;
    }
    return Math.sqrt(error / norm);
  }

  private static double position(int pixel, int subsample) {
    return -1 + PIXEL * (pixel - 0.5 + (subsample + 0.5) / SUBSAMPLES);
  }
}
