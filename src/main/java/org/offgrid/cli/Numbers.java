package org.offgrid.cli;

import org.offgrid.io.NumericArray;
import org.offgrid.io.internal.Shapes;

/** Conversions between the arrays in files and those that transforms take. */
final class Numbers {
  private Numbers() {}

  /** Returns the same numbers along one axis. */
  static NumericArray flat(NumericArray array, boolean complex) {
    if (array.isFloat()) {
      return complex ? NumericArray.complex(array.floats()) : NumericArray.real(array.floats());
    }
    return complex ? NumericArray.complex(array.doubles()) : NumericArray.real(array.doubles());
  }

  /** Returns interleaved complex numbers, with imaginary zeros if the array is real. */
  static double[] interleaved(NumericArray array) {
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
