<#assign cast = (real == "float")?then("(float) ", "")>
package org.offgrid.internal.device.cpu;

import static org.offgrid.internal.device.cpu.CpuBuffer.${real}s;
import static org.offgrid.internal.device.cpu.CpuBuffer.offset;

import org.offgrid.internal.device.Buffer;
import org.offgrid.internal.device.LinearMap;
import org.offgrid.internal.math.Turns;

/** The type 3 transform by its definition, summed in double. */
final class ${Real}FrequencySum implements LinearMap {
  private static final int TERMS_PER_TASK = 1 << 13;

  /** Terms are added in blocks, so that rounding errors grow slowly in long sums. */
  private static final int BLOCK = 1024;

  private final Workers workers;
  private final double[][] points;
  private final double[][] frequencies;
  private final int sign;

  ${Real}FrequencySum(Workers workers, double[][] points, double[][] frequencies, int sign) {
    this.workers = workers;
    this.points = points;
    this.frequencies = frequencies;
    this.sign = sign;
  }

  @Override
  public void forward(Buffer in, Buffer out) {
    sum(points, in, frequencies, out, sign);
  }

  @Override
  public void adjoint(Buffer in, Buffer out) {
    sum(frequencies, in, points, out, -sign);
  }

  @Override
  public void close() {}

  private void sum(double[][] sources, Buffer in, double[][] targets, Buffer out, int direction) {
    int terms = sources[0].length;
    int count = targets[0].length;
    int values = (int) (out.length() / 2);
    int step = Math.max(1, TERMS_PER_TASK / Math.max(1, terms));
    double seconds = CpuCosts.FREQUENCY_TERM_SECONDS * (1 + sources.length) * terms * values;
    workers.forEach(Workers.ceilDiv(values, step), seconds, (task, scratch) -> {
      ${real}[] weights = ${real}s(in);
      double[] phase = scratch.doubles(2);
      for (int i = task * step; i < Math.min(values, (task + 1) * step); i++) {
        int at = offset(in) + 2 * (i / count) * terms;
        int target = i % count;
        double re = 0;
        double im = 0;
        for (int from = 0; from < terms; from += BLOCK) {
          double blockRe = 0;
          double blockIm = 0;
          for (int j = from; j < Math.min(terms, from + BLOCK); j++) {
            double turns = 0;
            for (int axis = 0; axis < sources.length; axis++) {
              turns += Turns.ofProduct(sources[axis][j], targets[axis][target]);
            }
            Turns.exp(direction * turns, phase, 0);
            blockRe += weights[at + 2 * j] * phase[0] - weights[at + 2 * j + 1] * phase[1];
            blockIm += weights[at + 2 * j] * phase[1] + weights[at + 2 * j + 1] * phase[0];
          }
          re += blockRe;
          im += blockIm;
        }
        ${real}s(out)[offset(out) + 2 * i] = ${cast}re;
        ${real}s(out)[offset(out) + 2 * i + 1] = ${cast}im;
      }
    });
  }
}
