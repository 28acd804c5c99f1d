package org.offgrid.io;

import static org.offgrid.io.FileFormatException.quote;

import java.util.regex.Pattern;

/**
 * Parses a cell as a real or complex number. It is stricter than Double.parseDouble, which takes
 * "1d", "2f" and hexadecimal, and it also knows decimal commas and Fortran's exponents. The results
 * of the last parse stay in this object, so that a cell costs no allocation.
 */
final class NumberParser {
  private static final String SPREADSHEET_ERRORS =
      "#(N/A|NV|DIV/0!|VALUE!|WERT!|NUM!|ZAHL!|REF!|NAME\\?|NULL!)";
  private static final Pattern SPREADSHEET_ERROR = Pattern.compile(SPREADSHEET_ERRORS);
  private static final Pattern MISSING =
      Pattern.compile(
          "(?i)[-+\u2212]?(nan|inf|infinity|\u221E)|n/?a|null|none|missing|[-?.]|--|\\*++|"
              + SPREADSHEET_ERRORS);
  private static final Pattern NUMBER_LIKE = Pattern.compile("[-+\u2212(<>~'\"=$]*+[.,]?\\p{Nd}.*");
  private static final Pattern GROUPED =
      Pattern.compile("[-+]?\\d{1,3}[.,'\u2019_\\h]\\d{3}[\\d.,'\u2019_\\h]*+");

  /** Integers below this and powers of ten up to 22 are exact, so one operation rounds right. */
  private static final long EXACT_INTEGERS = 1L << 53;

  private static final double[] POWERS_OF_TEN = {
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16,
    1e17, 1e18, 1e19, 1e20, 1e21, 1e22
  };
  private static final int EXPONENT_CAP = 100_000;

  private String text = "";
  private int at;
  private int end;
  private double scanned;
  private double real;
  private double imaginary;
  private boolean complex;
  private boolean point;
  private boolean comma;

  /** Whether the text stands for a number that is absent or not finite. */
  static boolean isMissing(String cell) {
    return MISSING.matcher(cell).matches();
  }

  /** Whether the text was probably meant as a number, even if it is not a valid one. */
  static boolean isNumberLike(String cell) {
    return NUMBER_LIKE.matcher(cell).matches() || isMissing(cell);
  }

  /** Whether the text is a number with thousands separators, such as 1,234.5 or 1 234. */
  static boolean isGrouped(String cell) {
    return GROUPED.matcher(cell).matches();
  }

  /** Whether a value such as #N/A starts here, which must not be taken for a comment. */
  static boolean isSpreadsheetError(String line, int from) {
    return SPREADSHEET_ERROR.matcher(line).region(from, line.length()).lookingAt();
  }

  /** Says why a cell is not a number, and what to do about it. */
  static String whyNot(String cell) {
    if (cell.isEmpty()) {
      return "the cell is empty; fill it or delete the row";
    }
    if (isMissing(cell)) {
      return quote(cell) + " is not a finite number; mend or delete the row";
    }
    if (isGrouped(cell)) {
      return quote(cell) + " is not a plain number; remove the thousands separators";
    }
    return quote(cell)
        + (isNumberLike(cell)
            ? " is not a number"
            : " is not a number; mend it, or pick only the numeric columns, as in FILE:2,3");
  }

  /** Returns whether the whole cell is a number. */
  boolean parse(Cells cells, int cell) {
    text = cells.line();
    at = cells.start(cell);
    end = cells.end(cell);
    point = false;
    comma = false;
    boolean bracketed = peek() == '(' && text.charAt(end - 1) == ')';
    if (bracketed) {
      at++;
      end--;
      skipSpaces();
    }
    if (!scan()) {
      return false;
    }
    real = scanned;
    imaginary = 0;
    complex = at < end;
    // Accountants write -1.5 as (1.5), so brackets are for complex numbers only.
    return complex ? imaginaryPart() : !bracketed;
  }

  double real() {
    return real;
  }

  double imaginary() {
    return imaginary;
  }

  boolean isComplex() {
    return complex;
  }

  boolean hasPoint() {
    return point;
  }

  boolean hasComma() {
    return comma;
  }

  private boolean imaginaryPart() {
    skipSpaces();
    char sign = peek();
    if (sign == '+' || isMinus(sign)) {
      at++;
      skipSpaces();
      if (!scan()) { // It may have a sign of its own: printf("%g+%gi") gives 1+-2i.
        return false;
      }
      imaginary = sign == '+' ? scanned : -scanned;
    } else {
      imaginary = real;
      real = 0;
    }
    if ("ijIJ".indexOf(peek()) < 0) {
      return false;
    }
    at += text.startsWith("im", at) ? 2 : 1;
    skipSpaces();
    return at == end;
  }

  private boolean scan() {
    boolean negative = sign();
    int first = at;
    long digits = 0;
    int scale = 0;
    boolean fraction = false;
    for (; at < end; at++) {
      char c = text.charAt(at);
      if (isDigit(c)) {
        digits = digits < EXACT_INTEGERS ? 10 * digits + (c - '0') : digits;
        scale -= fraction ? 1 : 0;
      } else if (!fraction
          && (c == '.' || (c == ',' && at + 1 < end && isDigit(text.charAt(at + 1))))) {
        fraction = true;
        point |= c == '.';
        comma |= c == ',';
      } else {
        break;
      }
    }
    if (at - first == (fraction ? 1 : 0)) {
      return false;
    }
    char letter = peek();
    boolean fortran = letter == 'D' || letter == 'd';
    if (fortran || letter == 'e' || letter == 'E') {
      at++;
      boolean negativeExponent = sign();
      if (!isDigit(peek())) {
        return false;
      }
      int exponent = 0;
      for (; isDigit(peek()); at++) {
        exponent = Math.min(10 * exponent + (peek() - '0'), EXPONENT_CAP);
      }
      digits = exponent == EXPONENT_CAP ? EXACT_INTEGERS : digits;
      scale += negativeExponent ? -exponent : exponent;
    }
    if (digits < EXACT_INTEGERS && Math.abs(scale) < POWERS_OF_TEN.length) {
      double exact = (double) digits;
      scanned = scale < 0 ? exact / POWERS_OF_TEN[-scale] : exact * POWERS_OF_TEN[scale];
    } else {
      String plain = text.substring(first, at).replace(',', '.').replace('\u2212', '-');
      scanned = Double.parseDouble(fortran ? plain.replace(letter, 'e') : plain);
    }
    scanned = negative ? -scanned : scanned;
    return true;
  }

  /** Passes over a sign, and returns whether it was a minus. */
  private boolean sign() {
    char c = peek();
    if (c == '+' || isMinus(c)) {
      at++;
    }
    return isMinus(c);
  }

  private void skipSpaces() {
    while (peek() == ' ') {
      at++;
    }
  }

  private char peek() {
    return at < end ? text.charAt(at) : '\0';
  }

  private static boolean isMinus(char c) {
    return c == '-' || c == '\u2212';
  }

  private static boolean isDigit(char c) {
    return c >= '0' && c <= '9';
  }
}
