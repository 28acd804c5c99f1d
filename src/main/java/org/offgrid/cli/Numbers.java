package org.offgrid.cli;

import java.util.Arrays;
import java.util.Optional;
import org.offgrid.io.NumericArray;
import org.offgrid.io.internal.Shapes;

/** Conversions between the arrays in files and those that transforms take. */
public final class Numbers {
  private Numbers() {}

  /** Returns the same numbers along one axis. */
  static NumericArray flat(NumericArray array, boolean complex) {
    return array.isFloat() ? array(array.floats(), complex) : array(array.doubles(), complex);
  }

  static NumericArray array(double[] numbers, boolean complex, int... shape) {
    return complex ? NumericArray.complex(numbers, shape) : NumericArray.real(numbers, shape);
  }

  static NumericArray array(float[] numbers, boolean complex, int... shape) {
    return complex ? NumericArray.complex(numbers, shape) : NumericArray.real(numbers, shape);
  }

  /** Puts columns side by side. */
  static NumericArray rows(double[]... columns) {
    int width = columns.length;
    int count = columns[0].length;
    double[] rows =
        new double[Shapes.requireRoom("the table", (double) width * count, Double.BYTES)];
    Arrays.setAll(rows, i -> columns[i % width][i / width]);
    return NumericArray.real(rows, count, width);
  }

  static NumericArray realPart(NumericArray array) {
    if (!array.isComplex()) {
      return array;
    }
    double[] numbers = array.doubles();
    double[] real = new double[numbers.length / 2];
    Arrays.setAll(real, i -> numbers[2 * i]);
    return NumericArray.real(real, array.shape());
  }

  /** Returns the array as a real one, unless it has an imaginary part that is not zero. */
  static Optional<NumericArray> ifReal(NumericArray array) {
    if (array.isComplex()) {
      double[] numbers = array.doubles();
      for (int i = 1; i < numbers.length; i += 2) {
        if (numbers[i] != 0) {
          return Optional.empty();
        }
      }
    }
    return Optional.of(realPart(array));
  }

  /** Returns interleaved complex numbers, with imaginary zeros if the array is real. */
  public static double[] interleaved(NumericArray array) {
    double[] numbers = array.doubles();
    if (array.isComplex()) {
      return numbers;
    }
    double[] complex =
        new double[Shapes.requireRoom("the complex values", 2.0 * numbers.length, Double.BYTES)];
    for (int i = 0; i < numbers.length; i++) {
      complex[2 * i] = numbers[i];
    }
    return complex;
  }

  /** The same in single precision. */
  static float[] interleavedFloats(NumericArray array) {
    return array.isComplex() ? array.floats() : NumericArray.complex(interleaved(array)).floats();
  }

  /** Returns the first elements if they are real, or else their magnitudes. */
  static double[] plottable(NumericArray array, int count) {
    double[] numbers = array.doubles();
    double[] shown = new double[count];
    for (int i = 0; i < count; i++) {
      shown[i] = array.isComplex() ? Math.hypot(numbers[2 * i], numbers[2 * i + 1]) : numbers[i];
    }
    return shown;
  }

  static void requireNoOverflow(NumericArray result) {
    if (!allFinite(result)) {
      String precision = result.isFloat() ? "single" : "double";
      throw Failure.badInput(
          "the result overflows " + precision + " precision; scale the input down");
    }
  }

  static boolean allFinite(NumericArray array) {
    boolean finite = true;
    if (array.isFloat()) {
      for (float number : array.floats()) {
        finite &= Float.isFinite(number);
      }
    } else {
      for (double number : array.doubles()) {
        finite &= Double.isFinite(number);
      }
    }
    return finite;
  }
}
