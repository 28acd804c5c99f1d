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

  final Series[] series;
  final double[] s;

  private final RingLayout layout;
  private final double[] parities;

  /** What a mirror image is multiplied by before {@link #scale}; 0 if there is none. */
  private final double[] mirrorSigns;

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
    parities = new double[series.length];
    mirrorSigns = new double[series.length];
    for (int member = 0; member < series.length; member++) {
      Series one = series[member];
      parities[member] = one.parity();
      mirrorSigns[member] = one.mirror() == 0 ? 0 : one.parity() * one.sign();
    }
    this.blockRings = blockRings;
    termsAt = at;
    // An odd number of cache lines keeps the series in different sets.
    termsStride = 8 * ((layout.tables().degree() + 5) / 4 | 1);
    sumsAt = termsAt + SIZE * termsStride;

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

  /** Leaves the signs and scales to {@link #scale}. */
  void readCoefficients(Buffer buffer) {
    for (int left = mostTerms(); left > 0; left--) {
      readDegree(left, doubles(buffer), offset(buffer));
    }
  }

  void writeCoefficients(Buffer buffer) {
    for (int left = mostTerms(); left > 0; left--) {
      writeDegree(left, doubles(buffer), offset(buffer));
    }
  }

  /** Adds the rings' images to the sums, as weights. */
  void readRings(Buffer rings) {
    moveRings(rings, false);
  }

  void writeRings(Buffer rings) {
    moveRings(rings, true);
  }

  private int mostTerms() {
    int most = 0;
    for (Series one : series) {
      most = Math.max(most, one.terms());
    }
    return most;
  }

  /** All series end at one degree, so a degree is known by the terms that are left. */
  private void readDegree(int left, double[] coefficients, int at) {
    for (int member = 0; member < series.length; member++) {
      Series one = series[member];
      int k = one.terms() - left;
      if (k >= 0) {
        int own = at + 2 * one.coefficient(k);
        int mirror = own + 2 * one.mirror();
        int term = terms(member) + 2 * k;
        s[term] = coefficients[own] + mirrorSigns[member] * coefficients[mirror];
        s[term + 1] = coefficients[own + 1] - mirrorSigns[member] * coefficients[mirror + 1];
      }
    }
  }

  private void writeDegree(int left, double[] coefficients, int at) {
    for (int member = 0; member < series.length; member++) {
      Series one = series[member];
      int k = one.terms() - left;
      if (k >= 0) {
        int own = at + 2 * one.coefficient(k);
        int mirror = own + 2 * one.mirror();
        double re = s[terms(member) + 2 * k];
        double im = s[terms(member) + 2 * k + 1];
        // Without a mirror image, the series' own entry is written twice.
        coefficients[mirror] = mirrorSigns[member] * re;
        coefficients[mirror + 1] = -mirrorSigns[member] * im;
        coefficients[own] = re;
        coefficients[own + 1] = im;
      }
    }
  }

  /** Goes along the rings or across the series, whichever lie side by side in the buffer. */
  private void moveRings(Buffer buffer, boolean write) {
    int rings = layout.tables().rings();
    for (int first = 0; first < rings; first += blockRings) {
      int count = Math.min(blockRings, rings - first);
      for (int image = 0; image < layout.images(); image++) {
        if (layout.slotStride() == 1) {
          for (int member = 0; member < series.length; member++) {
            alongRings(write, buffer, image, member, first, count);
          }
        } else {
          for (int i = 0; i < count; i++) {
            acrossSeries(write, buffer, image, first, i);
          }
        }
      }
    }
  }

  private void alongRings(
      boolean write, Buffer buffer, int image, int member, int first, int count) {
    int[] slots = layout.slots();
    double[] rings = doubles(buffer);
    int start = offset(buffer) + 2 * series[member].at();
    int sums = sums(member, first);
    double even = image < 2 ? 1 : parities[member];
    double odd = image % 2 == 0 ? even : -even;
    for (int i = 0; i < count; i++) {
      int slot = slots[RingLayout.IMAGES * (first + i) + image];
      if (slot != RingLayout.ABSENT) {
        move(write, rings, start + 2 * slot, sums + i, even, odd);
      }
    }
  }

  private void acrossSeries(boolean write, Buffer buffer, int image, int first, int i) {
    int slot = layout.slots()[RingLayout.IMAGES * (first + i) + image];
    double[] rings = doubles(buffer);
    int start = offset(buffer) + 2 * slot * layout.slotStride();
    double turn = image % 2 == 0 ? 1 : -1;
    for (int member = 0; slot != RingLayout.ABSENT && member < series.length; member++) {
      double even = image < 2 ? 1 : parities[member];
      move(
          write,
          rings,
          start + 2 * series[member].at(),
          sums(member, first) + i,
          even,
          turn * even);
    }
  }

  /** Takes the signs of the sums over the even and the odd steps in this image. */
  private void move(boolean write, double[] rings, int at, int sums, double even, double odd) {
    int field = blockRings;
    if (write) {
      double re = even * s[sums] + odd * s[sums + 2 * field];
      double im = even * s[sums + field] + odd * s[sums + 3 * field];
      rings[at] = re;
      rings[at + 1] = im;
    } else {
      double re = rings[at];
      double im = rings[at + 1];
      s[sums] += even * re;
      s[sums + field] += even * im;
      s[sums + 2 * field] += odd * re;
      s[sums + 3 * field] += odd * im;
    }
  }
}
