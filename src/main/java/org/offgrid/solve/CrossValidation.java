package org.offgrid.solve;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.BooleanSupplier;
import org.offgrid.solve.ScaledSystem.Vector;
import org.offgrid.task.Progress;

/**
 * The number of iterations that best predicts data left out.
 *
 * @param iterations that number
 * @param residual the relative residual of the data left out, at that number
 * @param stillFalling whether the search ended with the residual at its least
 */
record CrossValidation(int iterations, double residual, boolean stillFalling) {
  private static final int FOLDS = 10;
  private static final int ENOUGH_LEFT_OUT = 1000;

  /** A search ends once it has gone this far past twice the best number so far. */
  private static final int PATIENCE = 20;

  static CrossValidation run(
      ScaledSystem system,
      ConjugateGradients solver,
      int limit,
      BooleanSupplier solved,
      Progress progress) {
    int size = (int) system.range.size();
    int folds = Math.min(FOLDS, size);
    int used = (int) Math.min(folds, Math.ceil((double) ENOUGH_LEFT_OUT * folds / size));
    byte[] foldOf = assign(size, folds);
    Vector mask = system.allocateFactors(system.range);
    float[] counted = new float[size];

    // Entry k sums the squared residuals after k iterations. The first fold decides how many.
    List<Double> totals = new ArrayList<>();
    for (int fold = 0; fold < used; fold++) {
      for (int i = 0; i < size; i++) {
        counted[i] = foldOf[i] == fold ? 0 : 1;
      }
      mask.handle().copyFrom(counted);
      solver.start(mask);
      for (int k = 0; k <= limit; k++) {
        if (k > 0 && !solved.getAsBoolean()) {
          solver.step();
        }
        if (k == totals.size()) {
          totals.add(0.0);
        }
        totals.set(k, totals.get(k) + solver.leftOutSquared());
        progress.report("cross-validating", (long) fold * limit + k, (long) used * limit);
        if (k == totals.size() - 1 && (fold > 0 || k > 2L * least(totals) + PATIENCE)) {
          break;
        }
      }
    }
    int best = least(totals);
    return new CrossValidation(
        best, ConjugateGradients.ratio(totals.get(best), totals.get(0)), best == limit);
  }

  /** Returns the first index of the least entry, but not 0: no steps would be no solution. */
  private static int least(List<Double> totals) {
    int best = Math.min(1, totals.size() - 1);
    for (int k = 2; k < totals.size(); k++) {
      if (totals.get(k) < totals.get(best)) {
        best = k;
      }
    }
    return best;
  }

  /** Deals the entries into equal folds and shuffles them. */
  private static byte[] assign(int size, int folds) {
    Random random = new Random(0);
    byte[] foldOf = new byte[size];
    for (int i = 0; i < size; i++) {
      int other = random.nextInt(i + 1);
      foldOf[i] = foldOf[other];
      foldOf[other] = (byte) (i % folds);
    }
    return foldOf;
  }
}
