<#assign cast = (real == "float")?then("(float) ", "")>
package org.offgrid.internal.device.cpu;

import static org.offgrid.internal.device.cpu.CpuBuffer.${real}s;
import static org.offgrid.internal.device.cpu.CpuBuffer.offset;

import java.util.Arrays;
import org.offgrid.internal.device.Buffer;
import org.offgrid.internal.device.HeapLimits;
import org.offgrid.internal.device.LinearMap;

/** The NFFT by its definition, summed in double, for few modes or few points. */
final class ${Real}ModeSum implements LinearMap {
  private static final int TERMS_PER_TASK = 1 << 13;
  private static final int MAX_PARTIAL_REALS = 1 << 16;

  private final Workers workers;
  private final ModePhases phases;
  private final double seconds;
  private final int points;
  private final int modeReals;
  private final int planes;
  private final int rows;
  private final int rowReals;

  /** The adjoint sums this many runs of points apart, then adds the sums in order. */
  private final int runs;

  private final double[] partialSums;

  ${Real}ModeSum(Workers workers, ModePhases phases, double seconds) {
    this.workers = workers;
    this.phases = phases;
    this.seconds = seconds;
    points = phases.points();
    modeReals = (int) (2 * phases.modes.size());
    planes = phases.modes.count(0);
    rows = phases.modes.count(1);
    rowReals = 2 * phases.modes.count(2);
    long wanted = (long) points * modeReals / TERMS_PER_TASK;
    runs = (int) Math.max(1, Math.min(Math.min(wanted, points), MAX_PARTIAL_REALS / modeReals));
    partialSums = HeapLimits.doubles((long) runs * modeReals, "the direct sum's accumulators");
  }

  @Override
  public void forward(Buffer in, Buffer out) {
    int values = (int) (out.length() / 2);
    int step = Math.max(1, TERMS_PER_TASK / modeReals);
    workers.forEach(Workers.ceilDiv(values, step), seconds * values / Math.max(1, points), (task, scratch) -> {
      double[] tables = scratch.doubles(phases.start(3));
      for (int i = task * step; i < Math.min(values, (task + 1) * step); i++) {
        phases.fill(i % points, tables);
        evaluate(tables, ${real}s(in), offset(in) + i / points * modeReals, ${real}s(out), offset(out) + 2 * i);
      }
    });
  }

  @Override
  public void adjoint(Buffer in, Buffer out) {
    ${real}[] values = ${real}s(in);
    ${real}[] modes = ${real}s(out);
    for (int member = 0; member < out.length() / modeReals; member++) {
      int valuesAt = offset(in) + 2 * member * points;
      workers.forEach(runs, seconds, (run, scratch) -> {
        // Sums grow in scratch memory: neighbouring runs would share cache lines.
        int sumsAt = phases.start(3);
        double[] tables = scratch.doubles((long) sumsAt + modeReals);
        Arrays.fill(tables, sumsAt, sumsAt + modeReals, 0);
        int end = (int) ((run + 1L) * points / runs);
        for (int point = (int) ((long) run * points / runs); point < end; point++) {
          phases.fill(point, tables);
          int at = valuesAt + 2 * point;
          accumulate(tables, values[at], values[at + 1], sumsAt);
        }
        System.arraycopy(tables, sumsAt, partialSums, run * modeReals, modeReals);
      });
      for (int i = 0; i < modeReals; i++) {
        double sum = 0;
        for (int run = 0; run < runs; run++) {
          sum += partialSums[run * modeReals + i];
        }
        modes[offset(out) + member * modeReals + i] = ${cast}sum;
      }
    }
  }

  @Override
  public void close() {}

  private void evaluate(double[] tables, ${real}[] modes, int modesAt, ${real}[] out, int outAt) {
    int yAt = phases.start(1);
    int xAt = phases.start(2);
    int at = modesAt;
    double re = 0;
    double im = 0;
    for (int z = 0; z < 2 * planes; z += 2) {
      double planeRe = 0;
      double planeIm = 0;
      for (int y = yAt; y < yAt + 2 * rows; y += 2, at += rowReals) {
        double rowRe = 0;
        double rowIm = 0;
        for (int x = 0; x < rowReals; x += 2) {
          rowRe += modes[at + x] * tables[xAt + x] - modes[at + x + 1] * tables[xAt + x + 1];
          rowIm += modes[at + x] * tables[xAt + x + 1] + modes[at + x + 1] * tables[xAt + x];
        }
        planeRe += rowRe * tables[y] - rowIm * tables[y + 1];
        planeIm += rowRe * tables[y + 1] + rowIm * tables[y];
      }
      re += planeRe * tables[z] - planeIm * tables[z + 1];
      im += planeRe * tables[z + 1] + planeIm * tables[z];
    }
    out[outAt] = ${cast}re;
    out[outAt + 1] = ${cast}im;
  }

  private void accumulate(double[] tables, double re, double im, int sumsAt) {
    int yAt = phases.start(1);
    int xAt = phases.start(2);
    int at = sumsAt;
    for (int z = 0; z < 2 * planes; z += 2) {
      double planeRe = re * tables[z] + im * tables[z + 1];
      double planeIm = im * tables[z] - re * tables[z + 1];
      for (int y = yAt; y < yAt + 2 * rows; y += 2, at += rowReals) {
        double rowRe = planeRe * tables[y] + planeIm * tables[y + 1];
        double rowIm = planeIm * tables[y] - planeRe * tables[y + 1];
        for (int x = 0; x < rowReals; x += 2) {
          tables[at + x] += rowRe * tables[xAt + x] + rowIm * tables[xAt + x + 1];
          tables[at + x + 1] += rowIm * tables[xAt + x] - rowRe * tables[xAt + x + 1];
        }
      }
    }
  }
}
