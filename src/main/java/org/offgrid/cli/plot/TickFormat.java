package org.offgrid.cli.plot;

import java.math.BigDecimal;
import java.math.MathContext;
import java.text.FieldPosition;
import java.text.NumberFormat;
import java.text.ParsePosition;

/** Short tick labels at any magnitude, the same in every locale. */
final class TickFormat extends NumberFormat {
  private static final long serialVersionUID = 1;
  private static final int TICK_DIGITS = 13;

  private final double axisLength;

  TickFormat(double axisLength) {
    this.axisLength = axisLength;
  }

  /** Shows a coordinate to about a thousandth of its axis. */
  static String place(double coordinate, double axisLength) {
    double digits =
        axisLength == 0 ? TICK_DIGITS : 4 + Math.log10(Math.abs(coordinate) / axisLength);
    return digits < 1 ? "0" : text(coordinate, (int) Math.min(digits + 1, TICK_DIGITS));
  }

  static String text(double number, int digits) {
    BigDecimal rounded = new BigDecimal(number, new MathContext(digits)).stripTrailingZeros();
    int exponent = rounded.precision() - rounded.scale() - 1;
    return exponent >= -4 && exponent < 7
        ? rounded.toPlainString()
        : rounded.scaleByPowerOfTen(-exponent).toPlainString() + "e" + exponent;
  }

  @Override
  public StringBuffer format(double number, StringBuffer text, FieldPosition position) {
    // Ticks are sums of steps, so the one at zero can be a rounding error away from it.
    return text.append(text(Math.abs(number) < 1e-9 * axisLength ? 0 : number, TICK_DIGITS));
  }

  @Override
  public StringBuffer format(long number, StringBuffer text, FieldPosition position) {
    return format((double) number, text, position);
  }

  @Override
  public Number parse(String source, ParsePosition position) {
    throw new UnsupportedOperationException("tick labels are never parsed");
  }
}
