package org.offgrid.cli.common;

import java.util.Locale;
import picocli.CommandLine.TypeConversionException;

/** Reads the numbers in options. */
public final class NumberText {
  private NumberText() {}

  /** Returns NaN for anything but a plain decimal number. */
  public static double number(String text) {
    return text.matches("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?")
        ? Double.parseDouble(text)
        : Double.NaN;
  }

  /** Reads a positive number or multiple of pi. */
  public static double period(String text) {
    String plain = text.strip().toLowerCase(Locale.ROOT);
    String factor = plain.replaceFirst("\\*?(pi|π)$", "");
    double period =
        factor.equals(plain) ? number(plain) : Math.PI * (factor.isEmpty() ? 1 : number(factor));
    if (!(period > 0 && Double.isFinite(period))) {
      throw new TypeConversionException(
          "expected a positive number such as 1 or 2pi, but found '" + text + "'");
    }
    return period;
  }
}
