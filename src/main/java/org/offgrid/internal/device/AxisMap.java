package org.offgrid.internal.device;

import org.offgrid.internal.math.DoubleDouble;

/**
 * Takes a coordinate x to (x − origin)·turnsPerUnit, its position in periods. Devices evaluate this
 * in double-double, and may assume that the result is at most {@link #MAX_TURNS} in size.
 */
public record AxisMap(double origin, DoubleDouble turnsPerUnit) {
  /** Up to here, the fraction of a turn is good to 10⁻²⁰. */
  public static final double MAX_TURNS = 0x1p36;

  /** Returns the leading part of the position of x. */
  public double turns(double x) {
    return (x - origin) * turnsPerUnit.high();
  }

  /** Returns what {@link #turns} rounded away. */
  public double remainder(double x) {
    double shifted = x - origin;
    double scale = turnsPerUnit.high();
    return DoubleDouble.productError(shifted, scale, shifted * scale)
        + (shifted * turnsPerUnit.low() + DoubleDouble.sumError(x, -origin, shifted) * scale);
  }
}
