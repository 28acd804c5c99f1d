<#assign cast = (real == "float")?then("(float) ", "")>
package org.offgrid.internal.device.cpu;

import static org.offgrid.internal.device.cpu.CpuBuffer.${real}s;
import static org.offgrid.internal.device.cpu.CpuBuffer.offset;

import java.util.Arrays;
import org.offgrid.internal.device.Buffer;
import org.offgrid.internal.device.Folding;
import org.offgrid.internal.device.LinearMap;
import org.offgrid.internal.device.Modes;

/** A {@link Folding}. Each piece of an output row adds up the input rows that belong to it. */
final class ${Real}Fold implements LinearMap {
  private static final int ENTRIES_PER_TASK = 1 << 14;
  private static final double SECONDS_PER_ENTRY = 2e-9;
  private static final int ABSENT = -1;

  /** Work on the entries {@code from} to {@code to} of a row that starts at entry {@code at}. */
  private interface Piece {
    void run(int member, int z, int y, int at, int from, int to);
  }

  private final Workers workers;
  private final Folding folding;
  private final Modes stored;
  private final Modes folded;
  private final int half;
  private final int highest;
  private final double[] table;

  ${Real}Fold(Workers workers, Folding folding) {
    this.workers = workers;
    this.folding = folding;
    stored = folding.stored();
    folded = folding.folded();
    half = folded.count(2);
    highest = folding.highest(2);
    table = folding.table(2);
  }

  @Override
  public void forward(Buffer in, Buffer out) {
    run(folded, out.length() / 2, (member, z, y, at, from, to) -> {
      int kz = folded.frequency(0, z);
      int ky = folded.frequency(1, y);
      int row = offset(out) + 2 * at;
      Arrays.fill(${real}s(out), row + 2 * from, row + 2 * to, 0);
      for (int side = 1; side >= (folding.complex() ? -1 : 1); side -= 2) {
        int source = storedRow(member, side * kz, side * ky);
        for (int shift = 0; source != ABSENT && shift <= half; shift += half) {
          int first = Math.max(from - shift, -highest);
          int last = Math.min(to - 1 - shift, highest);
          if (folding.complex()) {
            foldComplex(${real}s(in), offset(in) + 2 * source, side, rowFactor(kz, ky), ${real}s(out), row + 2 * shift, first, last);
          } else {
            foldReal(${real}s(in), offset(in) + source, rowFactor(kz, ky), ${real}s(out), row + 2 * shift, first, last);
          }
        }
      }
    });
  }

  @Override
  public void adjoint(Buffer in, Buffer out) {
    int parts = folding.complex() ? 2 : 1;
    run(stored, out.length() / parts, (member, z, y, at, from, to) -> {
      int row = offset(out) + parts * at;
      Arrays.fill(${real}s(out), row + parts * from, row + parts * to, 0);
      int kz = folding.complex() ? stored.frequency(0, z) : z + folding.lowest(0);
      int ky = folding.complex() ? stored.frequency(1, y) : y + folding.lowest(1);
      for (int signs = 0; signs < 4; signs++) {
        int sz = (signs & 1) == 0 ? kz : -kz;
        int sy = (signs & 2) == 0 ? ky : -ky;
        int source = offset(in) + 2 * foldedRow(member, sz, sy);
        if (folding.complex()) {
          if (signs % 3 == 0) {
            unfoldComplex(${real}s(in), source, signs == 0 ? 1 : -1, rowFactor(sz, sy), ${real}s(out), row, from, to);
          }
        } else if ((signs & ((kz == 0 ? 1 : 0) | (ky == 0 ? 2 : 0))) == 0) {
          unfoldReal(${real}s(in), source, rowFactor(sz, sy), ${real}s(out), row, from, to);
        }
      }
    });
  }

  @Override
  public void close() {}

  /** Takes the rows from both ends in turn, since mirror images read the same input. */
  private void run(Modes shape, long entries, Piece piece) {
    int length = shape.count(2);
    int rows = shape.count(0) * shape.count(1);
    workers.forRanges((int) entries, ENTRIES_PER_TASK, SECONDS_PER_ENTRY * entries, (first, end) -> {
      for (int turn = first / length; turn * (long) length < end; turn++) {
        int member = turn / rows;
        int rank = turn % rows;
        int row = rank % 2 == 0 ? rank / 2 : rows - 1 - rank / 2;
        piece.run(member, row / shape.count(1), row % shape.count(1), (member * rows + row) * length,
            Math.max(0, first - turn * length), Math.min(length, end - turn * length));
      }
    });
  }

  /** The side −1 takes the conjugate of the coefficient of −k. */
  private void foldComplex(
      ${real}[] in, int row, int side, double factor, ${real}[] out, int zeroAt, int first, int last) {
    // The frequencies of each sign are stored in one run.
    int low = Math.max(side > 0 ? first : -last, stored.lowest(2));
    int high = Math.min(side > 0 ? last : -first, stored.highest(2));
    while (low <= high) {
      int count = (low < 0 ? Math.min(high, -1) : high) - low + 1;
      int source = row + 2 * stored.index(2, low);
      if (side > 0) {
        add(in, source, factor, table, 2 * (highest + low), out, zeroAt + 2 * low, count);
      } else {
        addMirrored(in, source, factor, table, 2 * (highest - low), out, zeroAt - 2 * low, count);
      }
      low += count;
    }
  }

  private void foldReal(${real}[] in, int row, double factor, ${real}[] out, int zeroAt, int first, int last) {
    int lowest = folding.lowest(2);
    for (int k = first; k <= last; k++) {
      double value = Math.abs(k) < lowest ? 0 : factor * in[row + Math.abs(k) - lowest];
      out[zeroAt + 2 * k] += ${cast}(table[2 * (highest + k)] * value);
      out[zeroAt + 2 * k + 1] += ${cast}(table[2 * (highest + k) + 1] * value);
    }
  }

  private void unfoldComplex(
      ${real}[] in, int row, int side, double factor, ${real}[] out, int at, int from, int to) {
    for (int x = from; x < to; ) {
      int own = stored.frequency(2, x);
      // Runs end where the frequency wraps round in either row.
      int count = Math.min(to - x, own < 0 ? -own : own == 0 ? 1 : stored.highest(2) - own + 1);
      int k = side * own;
      int source = row + 2 * (k < 0 ? k + half : k);
      if (side > 0) {
        undo(in, source, factor, table, 2 * (highest + k), out, at + 2 * x, count);
      } else {
        undoMirrored(in, source, factor, table, 2 * (highest + k), out, at + 2 * x, count);
      }
      x += count;
    }
  }

<#-- The coefficients ascend. On the mirrored side they are conjugated, and the rest descends. -->
<#list ["add", "undo"] as step>
<#list ["", "Mirrored"] as kind>
  <#assign way = (kind == "")?then("+", "-")>
  <#assign source = "from " + (step == "add")?then("+", way) + " i">
  <#assign target = "to " + (step == "add")?then(way, "+") + " i">
  private static void ${step}${kind}(
      ${real}[] in, int from, double factor, double[] table, int at, ${real}[] out, int to, int count) {
    for (int i = 0; i < 2 * count; i += 2) {
      double tableRe = table[at ${way} i];
      double tableIm = table[at ${way} i + 1];
      double re = factor * in[${source}];
      double im = <#if step == "add" && kind != "">-</#if>factor * in[${source} + 1];
  <#if step == "add">
      out[${target}] += ${cast}(tableRe * re - tableIm * im);
      out[${target} + 1] += ${cast}(tableRe * im + tableIm * re);
  <#else>
      out[${target}] += ${cast}(tableRe * re + tableIm * im);
      out[${target} + 1] ${way}= ${cast}(tableRe * im - tableIm * re);
  </#if>
    }
  }

</#list>
</#list>

  private void unfoldReal(${real}[] in, int row, double factor, ${real}[] out, int at, int from, int to) {
    for (int x = from; x < to; x++) {
      int k = x + folding.lowest(2);
      int t = 2 * (highest + k);
      double sum = table[t] * in[row + 2 * k] + table[t + 1] * in[row + 2 * k + 1];
      if (k > 0) {
        int mirror = row + 2 * (half - k);
        sum += table[t - 4 * k] * in[mirror] + table[t - 4 * k + 1] * in[mirror + 1];
      }
      out[at + x] += ${cast}(factor * sum);
    }
  }

  private double rowFactor(int kz, int ky) {
    return folding.table(0)[folding.highest(0) + kz] * folding.table(1)[folding.highest(1) + ky];
  }

  private int foldedRow(int member, int kz, int ky) {
    return ((member * folded.count(0) + folded.index(0, kz)) * folded.count(1) + folded.index(1, ky)) * half;
  }

  /** Returns the first entry of the row of coefficients for two leading frequencies. */
  private int storedRow(int member, int kz, int ky) {
    int z = storedIndex(0, kz);
    int y = storedIndex(1, ky);
    return z == ABSENT || y == ABSENT
        ? ABSENT
        : ((member * stored.count(0) + z) * stored.count(1) + y) * stored.count(2);
  }

  private int storedIndex(int axis, int k) {
    if (!folding.complex()) {
      return Math.abs(k) < folding.lowest(axis) ? ABSENT : Math.abs(k) - folding.lowest(axis);
    }
    return k > stored.highest(axis) || k < stored.lowest(axis) ? ABSENT : stored.index(axis, k);
  }
}
