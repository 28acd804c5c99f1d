package org.offgrid.fit;

import java.util.Arrays;
import org.offgrid.nfft.Damping;
import org.offgrid.nfft.ModeOrder;
import org.offgrid.solve.EarlyStop;
import org.offgrid.solve.LeastSquares;
import org.offgrid.solve.Solution;
import org.offgrid.task.Progress;

/**
 * The Sobolev damping that best predicts data left out. Its corner has to suit the data: too low,
 * and fine detail takes thousands of iterations; too high, and the fit sags between the points.
 *
 * @param damping the best damping
 * @param solution the cross-validated solution with it
 */
record DampingSearch(Damping damping, Solution solution) {
  private static final double ORDER = 3;
  private static final double CORNER_STEP = 4;

  /**
   * The search goes on through ties, as when no corner so far has reached the data's frequencies.
   */
  private static final double CLEARLY_WORSE = 1.2;

  /** Tries corners from 1 upwards. It changes the solver's damping, stop and listener. */
  static DampingSearch run(LeastSquares solver, int[] modes, double[] data, Progress progress) {
    double highest = Arrays.stream(modes).max().orElseThrow() / 8.0;
    DampingSearch best = attempt(solver, modes, data, progress, 1);
    for (double corner = CORNER_STEP; corner <= highest; corner *= CORNER_STEP) {
      DampingSearch next = attempt(solver, modes, data, progress, corner);
      if (next.error() < best.error()) {
        best = next;
      } else if (next.error() >= CLEARLY_WORSE * best.error()) {
        break;
      }
    }
    return best;
  }

  private static DampingSearch attempt(
      LeastSquares solver, int[] modes, double[] data, Progress progress, double corner) {
    Damping damping = Damping.sobolev(ORDER, corner);
    String label = " with corner " + (int) corner;
    solver
        .damping(damping.factors(ModeOrder.FFT, modes))
        .earlyStop(EarlyStop.crossValidation())
        .progress((stage, done, total) -> progress.report(stage + label, done, total));
    return new DampingSearch(damping, solver.solve(data));
  }

  private double error() {
    return solution.validationResidual().orElse(0);
  }
}
