package org.offgrid.internal.device;

import static org.assertj.core.api.Assertions.assertThat;
import static org.offgrid.testing.Data.error;

import java.util.Arrays;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.offgrid.testing.Data;
import org.offgrid.testing.DirectSums;

class GridFftTest extends OnDevice {
  private static final int BATCH = 3;

  @ParameterizedTest
  @EnumSource
  void everyLengthThatThePlannerUsesGivesTheDft(Scalar scalar) {
    for (long cells = 2; cells < 700; cells = device.costs().fftLength(cells + 1)) {
      int length = (int) cells;
      check(scalar, new int[] {1 + random.nextInt(length)}, new int[] {length});
      check(scalar, new int[] {Math.min(length, 5), 2}, new int[] {length, 2});
    }
  }

  @ParameterizedTest
  @EnumSource
  void linesThatDoNotFillTheLanesAreTransformedToo(Scalar scalar) {
    check(scalar, new int[] {7, 11}, new int[] {12, 50});
    check(scalar, new int[] {3, 4, 5}, new int[] {6, 10, 18});
    check(scalar, new int[] {2, 5, 3}, new int[] {4, 6, 80});
    check(scalar, new int[] {48}, new int[] {48});
  }

  @ParameterizedTest
  @EnumSource
  void linesLongerThanTheCacheAreTransformed(Scalar scalar) {
    check(scalar, new int[] {9}, new int[] {61_440});
    check(scalar, new int[] {2, 3}, new int[] {2, 24_576});
    check(scalar, new int[] {3, 2}, new int[] {16_384, 2});
  }

  private void check(Scalar scalar, int[] counts, int[] grid) {
    boolean fftOrder = random.nextBoolean();
    int sign = random.nextBoolean() ? 1 : -1;
    double[][] factors = new double[counts.length][];
    Arrays.setAll(factors, axis -> Data.uniform(random, 1, counts[axis] / 2 + 1, 1, 2)[0]);
    int modes = Data.size(counts);
    int cells = Data.size(grid);
    double[] coefficients = Data.complex(random, BATCH * modes);
    double[] values = Data.complex(random, BATCH * cells);

    double[] expectedValues = new double[values.length];
    double[] expectedCoefficients = new double[coefficients.length];
    for (int mode = 0; mode < modes; mode++) {
      for (int cell = 0; cell < cells; cell++) {
        double factor = 1;
        long turns = 0;
        for (int axis = counts.length - 1, m = mode, c = cell;
            axis >= 0;
            m /= counts[axis], c /= grid[axis], axis--) {
          long k = DirectSums.frequency(m % counts[axis], counts[axis], fftOrder);
          factor *= factors[axis][(int) Math.abs(k)];
          turns += sign * k * (c % grid[axis]) * (cells / grid[axis]);
        }
        double angle = 2 * Math.PI * Math.IEEEremainder((double) turns, cells) / cells;
        double re = factor * Math.cos(angle);
        double im = factor * Math.sin(angle);
        for (int member = 0; member < BATCH; member++) {
          int k = 2 * (member * modes + mode);
          int j = 2 * (member * cells + cell);
          expectedValues[j] += re * coefficients[k] - im * coefficients[k + 1];
          expectedValues[j + 1] += im * coefficients[k] + re * coefficients[k + 1];
          expectedCoefficients[k] += re * values[j] + im * values[j + 1];
          expectedCoefficients[k + 1] += re * values[j + 1] - im * values[j];
        }
      }
    }

    String what = Arrays.toString(counts) + " modes on " + Arrays.toString(grid);
    GridFft fft =
        resources.add(device.planGridFft(scalar, new Modes(counts, fftOrder), grid, factors, sign));
    Buffer toGrid = output(scalar, values.length);
    fft.toGrid(buffer(scalar, coefficients), toGrid);
    assertHolds(toGrid, expectedValues, what);
    Buffer toModes = output(scalar, coefficients.length);
    fft.toModes(buffer(scalar, values), toModes);
    // The plain sum over the cells is itself off by about √cells roundings.
    assertThat(error(read(toModes), expectedCoefficients))
        .as(what)
        .isLessThan(40 * scalar.roundoff() + 1e-16 * Math.sqrt(cells));
  }
}
