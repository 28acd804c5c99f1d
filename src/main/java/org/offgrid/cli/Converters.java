package org.offgrid.cli;

import static org.offgrid.cli.common.NumberText.number;

import java.util.Arrays;
import java.util.Locale;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.offgrid.cli.common.NumberText;
import org.offgrid.nfft.Damping;
import org.offgrid.solve.EarlyStop;
import org.offgrid.sum.Kernel;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Parses the values of options, so that a bad one is refused before any file is read. */
final class Converters {
  private Converters() {}

  /** A whole number from 1. */
  static final class Positive implements ITypeConverter<Integer> {
    @Override
    public Integer convert(String text) {
      return whole(text, 1);
    }
  }

  /** A whole number from 0. */
  static final class NotNegative implements ITypeConverter<Integer> {
    @Override
    public Integer convert(String text) {
      return whole(text, 0);
    }
  }

  /** The length of each axis, separated by commas. */
  static final class Counts {
    private final int[] lengths;

    Counts(String text) {
      lengths = Arrays.stream(text.split(",", -1)).mapToInt(part -> whole(part, 1)).toArray();
    }

    int[] lengths() {
      return lengths.clone();
    }

    /** Returns the lengths, of which there must be one for each coordinate of the points. */
    int[] along(PointSet points, String option) {
      points.requireDimensions(lengths.length, option + " " + this);
      return lengths.clone();
    }

    /** Returns the lengths, of which there must be this many. */
    int[] of(int axes, String option) {
      if (lengths.length != axes) {
        throw Failure.badInput(
            option + " " + this + ": expected " + axes + " numbers, one for each axis");
      }
      return lengths.clone();
    }

    @Override
    public String toString() {
      return Arrays.toString(lengths).replaceAll("[^\\d,]", "");
    }
  }

  /** One period, or one for each axis: each a number or a multiple of pi. */
  static final class Periods {
    private final double[] periods;

    Periods(String text) {
      periods = Arrays.stream(text.split(",", -1)).mapToDouble(NumberText::period).toArray();
    }

    double[] along(PointSet points) {
      if (periods.length > 1) {
        points.requireDimensions(periods.length, "--period");
      }
      return periods.clone();
    }
  }

  static final class Tolerance implements ITypeConverter<Double> {
    @Override
    public Double convert(String text) {
      double tolerance = number(text);
      if (!(tolerance > 0 && tolerance < 1)) {
        throw expected("a number between 0 and 1, such as 1e-6", text);
      }
      return tolerance;
    }
  }

  /** A finite number from 0. */
  /** A finite number above 0. */
  static final class Length implements ITypeConverter<Double> {
    @Override
    public Double convert(String text) {
      if (!(finite(text) > 0)) {
        throw expected("a positive number", text);
      }
      return finite(text);
    }
  }

  /** The Gaussian of a real or complex σ, such as 552+400i. */
  static final class Sigma implements ITypeConverter<Kernel> {
    @Override
    public Kernel convert(String text) {
      String plain = text.replaceAll("[\\s()]", "");
      Matcher parts =
          Pattern.compile("(.*?)((?:^|(?<![eE])[-+])[\\d.]*(?:[eE][-+]?\\d+)?)[ij]").matcher(plain);
      boolean complex = parts.matches();
      String re = complex ? parts.group(1) : plain;
      String im = complex ? parts.group(2) : "0";
      double real = complex && re.isEmpty() ? 0 : number(re);
      double imaginary = number(im.matches("[-+]?") ? im + 1 : im);
      if (Double.isNaN(real) || Double.isNaN(imaginary)) {
        throw expected("a number such as 100 or 552+400i", text);
      }
      return checked(() -> Kernel.gauss(real, imaginary));
    }
  }

  static final class Factor implements ITypeConverter<Double> {
    @Override
    public Double convert(String text) {
      if (finite(text) < 0) {
        throw expected("a number that is not negative", text);
      }
      return finite(text);
    }
  }

  static final class Sign implements ITypeConverter<Integer> {
    @Override
    public Integer convert(String text) {
      return switch (text) {
        case "-1", "-" -> -1;
        case "1", "+1", "+" -> 1;
        default -> throw expected("-1 or +1", text);
      };
    }
  }

  static final class DampingKind implements ITypeConverter<Damping> {
    @Override
    public Damping convert(String text) {
      String[] parts = text.toLowerCase(Locale.ROOT).split(":", -1);
      return checked(
          () ->
              switch (parts[0] + "/" + (parts.length - 1)) {
                case "none/0" -> Damping.none();
                case "bspline/1" -> Damping.bSpline(whole(parts[1], 1));
                case "sobolev/1" -> Damping.sobolev(finite(parts[1]));
                case "sobolev/2" -> Damping.sobolev(finite(parts[1]), finite(parts[2]));
                default -> throw expected("none, bspline:ORDER or sobolev:ORDER[:CORNER]", text);
              });
    }
  }

  static final class Stop implements ITypeConverter<EarlyStop> {
    private static final String RESIDUAL = "residual:";

    @Override
    public EarlyStop convert(String text) {
      String rule = text.toLowerCase(Locale.ROOT);
      if (rule.matches("\\d+")) {
        return checked(() -> EarlyStop.after(whole(rule, 1)));
      }
      if (rule.startsWith(RESIDUAL)) {
        return checked(() -> EarlyStop.atResidual(finite(rule.substring(RESIDUAL.length()))));
      }
      return switch (rule) {
        case "none" -> EarlyStop.none();
        case "l-curve" -> EarlyStop.lCurve();
        case "cross-validation" -> EarlyStop.crossValidation();
        default ->
            throw expected("a step count, l-curve, cross-validation, residual:R or none", text);
      };
    }
  }

  private static int whole(String text, int least) {
    String digits = text.strip();
    if (!digits.matches("\\d{1,10}")
        || Long.parseLong(digits) < least
        || Long.parseLong(digits) > Integer.MAX_VALUE) {
      throw expected("a whole number from " + least + " to " + Integer.MAX_VALUE, text);
    }
    return Integer.parseInt(digits);
  }

  static double finite(String text) {
    if (!Double.isFinite(number(text))) {
      throw expected("a number", text);
    }
    return number(text);
  }

  /** picocli would show the class name of any other exception. */
  static <T> T checked(Supplier<T> maker) {
    try {
      return maker.get();
    } catch (IllegalArgumentException e) {
      throw new TypeConversionException(e.getMessage());
    }
  }

  static TypeConversionException expected(String what, String text) {
    return new TypeConversionException("expected " + what + ", but found '" + text + "'");
  }
}
