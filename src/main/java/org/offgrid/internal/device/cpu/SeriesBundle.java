package org.offgrid.internal.device.cpu;

import static org.offgrid.internal.device.cpu.CpuBuffer.doubles;
import static org.offgrid.internal.device.cpu.CpuBuffer.offset;

import java.util.Arrays;
import java.util.List;
import org.offgrid.internal.device.Buffer;
import org.offgrid.internal.device.RingLayout;
import org.offgrid.internal.device.RingLayout.Series;

/**
 * Moves a few adjacent series between their buffers and a worker's scratch array. A series' entries
 * lie far apart, often in one cache set, but beside those of the next series; so they move
 * together.
 */
final class SeriesBundle {
  static final int SIZE = 16;

  /** The degrees that one series moves before the next has its turn. */
  private static final int DEGREES = 32;

  final Series[] series;
  final double[] s;

  private final RingLayout layout;
  private final int blockRings;
  private final int termsAt;
  private final int termsStride;
  private final int sumsAt;
  private final int sumsStride;

  /** Takes the series from {@code first} on, and leaves the scratch before {@code at} alone. */
  SeriesBundle(RingLayout layout, int first, int blockRings, Scratch scratch, int at) {
    List<Series> all = layout.series();
    series = all.subList(first, Math.min(all.size(), first + SIZE)).toArray(Series[]::new);
    this.layout = layout;
    this.blockRings = blockRings;
    termsAt = at;
    termsStride = 2 * (layout.tables().degree() + 2);
    sumsAt = termsAt + SIZE * termsStride;
    // The spare cache line keeps the series in different sets.
    long sums = 4L * blockRings * Workers.ceilDiv(layout.tables().rings(), blockRings) + 8;
    s = scratch.doubles(sumsAt + SIZE * sums);
    sumsStride = (int) sums;
  }

  /** Returns where a series has its complex terms. */
  int terms(int member) {
    return termsAt + member * termsStride;
  }

  /**
   * Returns where a series has the sums, as in {@link Recurrences}, of the block from a ring on.
   */
  int sums(int member, int firstRing) {
    return sumsAt + member * sumsStride + 4 * firstRing;
  }

  void clearSums() {
    Arrays.fill(s, sumsAt, sums(series.length, 0), 0);
  }

  /**
   * Multiplies a series' terms by its sign and the recurrence's scales, and ends them with a zero.
   */
  void scale(int member) {
    Series one = series[member];
    double[] scales = layout.tables().scales();
    int table = layout.tables().table(one.family());
    int at = terms(member);
    double sign = one.sign();
    for (int k = 0; k < one.terms(); k++) {
      double scale = sign * scales[table + k];
      s[at + 2 * k] *= scale;
      s[at + 2 * k + 1] *= scale;
    }
    s[at + 2 * one.terms()] = 0;
    s[at + 2 * one.terms() + 1] = 0;
  }

  void readCoefficients(Buffer coefficients) {
    moveCoefficients(coefficients, false);
  }

  void writeCoefficients(Buffer coefficients) {
    moveCoefficients(coefficients, true);
  }

  /** Adds the rings' images to the sums, as weights. */
  void readRings(Buffer rings) {
    moveRings(rings, false);
  }

  void writeRings(Buffer rings) {
    moveRings(rings, true);
  }

  /** Counts the degrees from the top, where all series end. */
  private void moveCoefficients(Buffer buffer, boolean write) {
    for (int done = 0; done <= layout.tables().degree(); done += DEGREES) {
      for (int member = 0; member < series.length; member++) {
        int to = series[member].terms() - done;
        int from = Math.max(0, to - DEGREES);
        if (write) {
          write(series[member], terms(member), from, to, doubles(buffer), offset(buffer));
        } else {
          read(series[member], terms(member), from, to, doubles(buffer), offset(buffer));
        }
      }
    }
  }

  /**
   * Leaves the signs and scales to {@link #scale}: the shorter this loop is, the more of its cache
   * misses are in flight at once.
   */
  private void read(Series one, int terms, int from, int to, double[] coefficients, int at) {
    int mirror = 2 * one.mirror();
    double parity = mirror == 0 ? 0 : one.parity() * one.sign();
    for (int k = from; k < to; k++) {
      int own = at + 2 * one.coefficient(k);
      s[terms + 2 * k] = coefficients[own] + parity * coefficients[own + mirror];
      s[terms + 2 * k + 1] = coefficients[own + 1] - parity * coefficients[own + mirror + 1];
    }
  }

  private void write(Series one, int terms, int from, int to, double[] coefficients, int at) {
    int mirror = 2 * one.mirror();
    double parity = one.parity() * one.sign();
    for (int k = from; k < to; k++) {
      int own = at + 2 * one.coefficient(k);
      double re = s[terms + 2 * k];
      double im = s[terms + 2 * k + 1];
      coefficients[own] = re;
      coefficients[own + 1] = im;
      if (mirror != 0) {
        coefficients[own + mirror] = parity * re;
        coefficients[own + mirror + 1] = -parity * im;
      }
    }
  }

  private void moveRings(Buffer buffer, boolean write) {
    int rings = layout.tables().rings();
    // Where a series' rings are far apart, only a few of them fit the cache at once.
    int step = layout.slotStride() == 1 ? blockRings : Math.min(4, blockRings);
    for (int first = 0; first < rings; first += step) {
      int block = first - first % blockRings;
      int end = Math.min(rings, first + step);
      for (int image = 0; image < layout.images(); image++) {
        for (int member = 0; member < series.length; member++) {
          double even = image < 2 ? 1 : series[member].parity();
          double odd = image % 2 == 0 ? even : -even;
          int sums = sums(member, block) - block;
          int start = offset(buffer) + 2 * series[member].at();
          moveImage(write, image, even, odd, sums, doubles(buffer), start, first, end);
        }
      }
    }
  }

  private void moveImage(
      boolean write,
      int image,
      double even,
      double odd,
      int sums,
      double[] rings,
      int start,
      int first,
      int end) {
    int[] slots = layout.slots();
    int stride = 2 * layout.slotStride();
    int field = blockRings;
    for (int ring = first; ring < end; ring++) {
      int slot = slots[RingLayout.IMAGES * ring + image];
      if (slot < 0) {
        continue;
      }
      int at = start + slot * stride;
      int own = sums + ring;
      if (write) {
        rings[at] = even * s[own] + odd * s[own + 2 * field];
        rings[at + 1] = even * s[own + field] + odd * s[own + 3 * field];
      } else {
        double re = rings[at];
        double im = rings[at + 1];
        s[own] += even * re;
        s[own + field] += even * im;
        s[own + 2 * field] += odd * re;
        s[own + 3 * field] += odd * im;
      }
    }
  }
}
