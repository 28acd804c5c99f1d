package org.offgrid.nfft.internal;

import java.util.stream.IntStream;
import org.offgrid.internal.device.Modes;
import org.offgrid.nfft.Basis;

/**
 * The coefficients of a transform, and the sum that they stand for.
 *
 * @param stored their shape
 * @param complexValues false for the real part of an exponential sum, and for the other bases
 */
public record Series(Modes stored, Basis basis, boolean complexValues, int sign) {
  public static Series complex(Modes stored, int sign) {
    return new Series(stored, Basis.EXP, true, sign);
  }

  public boolean complexCoefficients() {
    return basis == Basis.EXP;
  }

  /** Returns the real numbers in one set of coefficients. */
  public long length() {
    return (complexCoefficients() ? 2 : 1) * stored.size();
  }

  /** Returns the largest |k| on an axis. */
  public int highest(int axis) {
    int count = stored.count(axis);
    return switch (basis) {
      case EXP -> Math.max(-stored.lowest(axis), stored.highest(axis));
      case COSINE -> count - 1;
      case SINE -> count;
    };
  }

  /** Returns how many exponentials each axis needs. */
  public int[] bands() {
    int[] bands = stored.counts();
    for (int axis = 0; axis < bands.length; axis++) {
      if (basis != Basis.EXP || stored.lowest(axis) == 0) {
        bands[axis] = (int) Math.min(Integer.MAX_VALUE, 2L * highest(axis) + 1);
      }
    }
    return bands;
  }

  /** Returns the axes on which the sum depends; axis 0 if there is none. */
  public int[] activeAxes() {
    int[] bands = bands();
    int[] active = IntStream.range(0, bands.length).filter(axis -> bands[axis] > 1).toArray();
    return active.length > 0 ? active : new int[1];
  }

  /** Returns the same sum over its active axes. */
  public Series active() {
    return new Series(stored.along(activeAxes()), basis, complexValues, sign);
  }

  /** Returns the degrees of freedom of the terms that do not depend on an axis. */
  public long constantAlong(int axis) {
    int[] counts = stored.counts();
    counts[axis] = 1;
    return basis == Basis.SINE
        ? 0
        : new Series(new Modes(counts, false), basis, complexValues, sign).degreesOfFreedom();
  }

  /** Returns how many real numbers determine the sum. A real part has one for each ±k. */
  public long degreesOfFreedom() {
    if (complexValues || basis != Basis.EXP) {
      return length();
    }
    long paired = 1;
    for (int axis = 0; axis < stored.dimension(); axis++) {
      paired *= 2L * Math.min(-stored.lowest(axis), stored.highest(axis)) + 1;
    }
    return length() - paired;
  }
}
