package org.offgrid.io;

import static org.offgrid.io.FileFormatException.quote;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;

/**
 * A NumPy element type.
 *
 * @param kind NumPy's letter: b(oolean), i(nteger), u(nsigned), f(loat) or c(omplex)
 * @param bytes the size of a number; a complex element has two
 */
record NpyType(char kind, int bytes, ByteOrder order) {
  /** Parses the Python literal under a header's 'descr' key. */
  static NpyType parse(Path file, String literal) throws FileFormatException {
    if (literal.startsWith("[")) {
      throw new FileFormatException(
          file, "holds a structured array; save the fields you need as a plain numeric array");
    }
    String descr = literal.substring(1, literal.length() - 1);
    String code = descr.replaceFirst("^[<>|=]", "");
    if (code.startsWith("O")) {
      throw new FileFormatException(
          file, "holds an object array (pickled Python objects); save a numeric array");
    }
    if (!code.matches("b1|[iu][1248]|f[248]|c8|c16")) {
      throw new FileFormatException(
          file,
          "holds elements of type " + quote(descr) + "; convert them to float64 or complex128");
    }
    char kind = code.charAt(0);
    int size = Integer.parseInt(code.substring(1));
    ByteOrder order =
        switch (descr.charAt(0)) {
          case '<' -> ByteOrder.LITTLE_ENDIAN;
          case '>' -> ByteOrder.BIG_ENDIAN;
          default -> ByteOrder.nativeOrder();
        };
    return new NpyType(kind, kind == 'c' ? size / 2 : size, order);
  }

  int parts() {
    return kind == 'c' ? 2 : 1;
  }

  boolean isDouble() {
    return (kind == 'f' || kind == 'c') && bytes == Double.BYTES;
  }

  boolean isFloat() {
    return (kind == 'f' || kind == 'c') && bytes == Float.BYTES;
  }

  /** Converts the first {@code count} numbers of a buffer. */
  void decode(ByteBuffer source, double[] target, int offset, int count) {
    if (isDouble()) {
      source.asDoubleBuffer().get(target, offset, count);
      return;
    }
    for (int i = 0; i < count; i++) {
      target[offset + i] = number(source, i * bytes);
    }
  }

  private double number(ByteBuffer source, int position) {
    if (isFloat()) {
      return source.getFloat(position);
    }
    long signed =
        switch (bytes) {
          case 1 -> source.get(position);
          case 2 -> source.getShort(position);
          case 4 -> source.getInt(position);
          default -> source.getLong(position);
        };
    return switch (kind) {
      case 'f' -> half((int) signed);
      case 'b' -> signed == 0 ? 0 : 1;
      case 'u' -> unsigned(signed & (-1L >>> (Long.SIZE - Byte.SIZE * bytes)));
      default -> (double) signed;
    };
  }

  private static double unsigned(long bits) {
    // The lowest bit is kept so that halving does not change the rounding.
    return bits >= 0 ? (double) bits : 2 * (double) ((bits >>> 1) | (bits & 1));
  }

  /** IEEE 754 binary16: a sign, five bits of exponent and ten of fraction. */
  private static double half(int bits) {
    int exponent = (bits >> 10) & 31;
    int fraction = bits & 1023;
    double magnitude =
        switch (exponent) {
          case 0 -> fraction * 0x1p-24;
          case 31 -> fraction == 0 ? Double.POSITIVE_INFINITY : Double.NaN;
          default -> Math.scalb(1024.0 + fraction, exponent - 25);
        };
    return bits < 0 ? -magnitude : magnitude;
  }
}
