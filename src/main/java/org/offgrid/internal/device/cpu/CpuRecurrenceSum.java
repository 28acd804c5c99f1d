package org.offgrid.internal.device.cpu;

import static org.offgrid.internal.device.cpu.Recurrences.COSINES;
import static org.offgrid.internal.device.cpu.Recurrences.LANE_SUMS;
import static org.offgrid.internal.device.cpu.Recurrences.LOWER;
import static org.offgrid.internal.device.cpu.Recurrences.UPPER;

import java.util.Arrays;
import org.offgrid.internal.device.Buffer;
import org.offgrid.internal.device.LinearMap;
import org.offgrid.internal.device.RingLayout;
import org.offgrid.internal.device.RingLayout.Series;
import org.offgrid.internal.device.WignerTables;

/** Takes each series through blocks of rings. A task is a {@link SeriesBundle}. */
final class CpuRecurrenceSum implements LinearMap {
  private final Workers workers;
  private final Recurrences kernel;
  private final WignerTables tables;
  private final RingLayout layout;

  CpuRecurrenceSum(Workers workers, Recurrences kernel, RingLayout layout) {
    this.workers = workers;
    this.kernel = kernel;
    this.layout = layout;
    tables = layout.tables();
  }

  @Override
  public void forward(Buffer in, Buffer out) {
    run(in, out, true);
  }

  @Override
  public void adjoint(Buffer in, Buffer out) {
    run(out, in, false);
  }

  @Override
  public void close() {}

  private void run(Buffer coefficients, Buffer rings, boolean forward) {
    int count = layout.series().size();
    int degree = tables.degree();
    int laneSums = forward ? 0 : 2 * kernel.lanes() * (degree + 2);
    workers.forEach(
        Workers.ceilDiv(count, SeriesBundle.SIZE),
        count * (tables.rings() + 10.0) * (6e-9 + 6e-10 * degree / kernel.lanes()),
        (task, scratch) -> {
          SeriesBundle bundle =
              new SeriesBundle(
                  layout, task * SeriesBundle.SIZE, kernel.rings(), scratch, LANE_SUMS + laneSums);
          bundle.clearSums();
          if (forward) {
            bundle.readCoefficients(coefficients);
          } else {
            bundle.readRings(rings);
          }
          for (int member = 0; member < bundle.series.length; member++) {
            sum(bundle, member, forward);
          }
          if (forward) {
            bundle.writeRings(rings);
          } else {
            bundle.writeCoefficients(coefficients);
          }
        });
  }

  private void sum(SeriesBundle bundle, int member, boolean forward) {
    Series series = bundle.series[member];
    double[] s = bundle.s;
    int terms = series.terms();
    int table = tables.table(series.family());
    if (forward) {
      bundle.scale(member);
    } else {
      Arrays.fill(s, LANE_SUMS, LANE_SUMS + 2 * kernel.lanes() * (terms + 1), 0);
    }
    for (int first = 0; first < tables.rings(); first += kernel.rings()) {
      int count = Math.min(kernel.rings(), tables.rings() - first);
      int from = admit(series, first, count, -1, s);
      if (from < terms) {
        startBlock(first, count, s);
      }
      int sums = bundle.sums(member, first);
      while (from < terms) {
        int to = Math.min(terms, admit(series, first, count, from, s));
        if (forward) {
          kernel.synthesize(
              s, bundle.terms(member), sums, tables.slopes(), tables.shifts(), table, from, to);
        } else {
          kernel.analyze(s, sums, tables.slopes(), tables.shifts(), table, from, to);
        }
        from = to;
      }
    }
    if (!forward) {
      kernel.sumLanes(s, 2 * terms, bundle.terms(member));
      bundle.scale(member);
    }
  }

  private void startBlock(int first, int count, double[] s) {
    double[] cosines = tables.cosines();
    for (int i = 0; i < kernel.rings(); i++) {
      s[COSINES + i] = i < count ? cosines[first + i] : 0;
      s[LOWER + i] = 0;
      s[UPPER + i] = 0;
    }
  }

  /** Seeds the rings that start at a step, and returns the next step at which one does. */
  private int admit(Series series, int first, int count, int step, double[] s) {
    int[] starts = tables.starts();
    double[] seeds = tables.seeds();
    int at = series.family() * tables.rings() + first;
    int next = WignerTables.NEVER;
    for (int i = 0; i < count; i++) {
      int start = starts[at + i];
      if (start == step) {
        s[LOWER + i] = seeds[2 * (at + i)];
        s[UPPER + i] = seeds[2 * (at + i) + 1];
      } else if (start > step) {
        next = Math.min(next, start);
      }
    }
    return next;
  }
}
