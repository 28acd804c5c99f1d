package org.offgrid.internal.device.cpu;

import static org.offgrid.internal.device.cpu.CpuBuffer.doubles;
import static org.offgrid.internal.device.cpu.CpuBuffer.offset;

import org.offgrid.internal.device.Buffer;
import org.offgrid.internal.device.Selection;

/** Gathers and scatters in ranges of the chosen entries. */
final class CpuSelection implements Selection {
  private static final int STEP = 1 << 13;
  private static final double SECONDS_PER_ENTRY = 2e-9;

  private final Workers workers;
  private final int[] indices;
  private final int length;
  private final int parts;

  CpuSelection(Workers workers, int[] indices, int length, boolean complex) {
    this.workers = workers;
    this.indices = indices;
    this.length = length;
    parts = complex ? 2 : 1;
  }

  @Override
  public void gather(Buffer whole, Buffer chosen) {
    run(whole, chosen, true);
  }

  @Override
  public void scatterAdd(Buffer chosen, Buffer whole) {
    run(whole, chosen, false);
  }

  @Override
  public void close() {}

  private void run(Buffer whole, Buffer chosen, boolean gather) {
    int entries = (int) (chosen.length() / parts);
    double[] all = doubles(whole);
    double[] some = doubles(chosen);
    workers.forRanges(
        entries,
        STEP,
        SECONDS_PER_ENTRY * entries,
        (from, to) -> {
          for (int member = from / indices.length; (long) member * indices.length < to; member++) {
            int first = member * indices.length;
            int wholeAt = offset(whole) + parts * member * length;
            int chosenAt = offset(chosen) + parts * first;
            int start = Math.max(0, from - first);
            int end = Math.min(indices.length, to - first);
            if (gather) {
              gatherRun(all, wholeAt, some, chosenAt, start, end);
            } else {
              scatterRun(some, chosenAt, all, wholeAt, start, end);
            }
          }
        });
  }

  // The shorter these loops are, the more of their cache misses are in flight at once.

  private void gatherRun(double[] all, int allAt, double[] some, int someAt, int from, int to) {
    if (parts == 1) {
      for (int i = from; i < to; i++) {
        some[someAt + i] = all[allAt + indices[i]];
      }
      return;
    }
    for (int i = from; i < to; i++) {
      int at = allAt + 2 * indices[i];
      some[someAt + 2 * i] = all[at];
      some[someAt + 2 * i + 1] = all[at + 1];
    }
  }

  private void scatterRun(double[] some, int someAt, double[] all, int allAt, int from, int to) {
    if (parts == 1) {
      for (int i = from; i < to; i++) {
        all[allAt + indices[i]] += some[someAt + i];
      }
      return;
    }
    for (int i = from; i < to; i++) {
      int at = allAt + 2 * indices[i];
      all[at] += some[someAt + 2 * i];
      all[at + 1] += some[someAt + 2 * i + 1];
    }
  }
}
