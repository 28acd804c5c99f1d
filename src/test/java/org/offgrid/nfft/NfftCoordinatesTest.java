package org.offgrid.nfft;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.offgrid.testing.Data.error;
import static org.offgrid.testing.Engines.SHARED;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.offgrid.Precision;
import org.offgrid.testing.Data;
import org.offgrid.testing.DirectSums;
import org.offgrid.testing.Engines;

@Tag(Engines.CONTRACT)
class NfftCoordinatesTest {
  private final Random random = new Random(1);

  @ParameterizedTest
  @EnumSource
  @Tag(Engines.SWEEP)
  void pointsAtTheEndsOfThePeriodAreRightForEveryModeCount(Precision precision) {
    double[] edges = {
      Math.PI,
      Math.nextUp(Math.PI),
      Math.nextDown(Math.PI),
      -Math.PI,
      Math.nextUp(-Math.PI),
      Math.nextDown(-Math.PI),
      (float) Math.PI,
      -0.0,
      -1e-300,
      1e-300,
      2 * Math.PI,
      -2 * Math.PI
    };
    for (int count = 1; count <= 300; count++) {
      check(
          new int[] {count},
          new double[][] {amongOthers(edges)},
          precision,
          precision == Precision.DOUBLE ? 1e-12 : 1e-5);
    }
  }

  @Test
  void pointsOnGridNodesAndCellEdgesGiveThePlainDft() {
    // Whatever grid of up to 160 cells is chosen, many of these points lie on its nodes or edges.
    int[] modes = {64};
    double[][] x = {IntStream.range(-1440, 1440).mapToDouble(j -> j / 2880.0).toArray()};
    double[] coefficients = Data.complex(random, 64);
    double[] expected = DirectSums.forward(modes, x, coefficients, -1, 1, false);
    List<Integer> widths = new ArrayList<>();
    for (double tolerance : NfftAccuracyTest.tolerances(Precision.DOUBLE)) {
      try (Nfft plan = Nfft.modes(modes).points(x).period(1).tolerance(tolerance).plan(SHARED)) {
        assertThat(error(plan.forward(coefficients), expected))
            .as("%s", plan)
            .isLessThan(tolerance);
        assertThat(error(plan.adjoint(expected), Data.times(2880, coefficients)))
            .as("%s", plan)
            .isLessThan(tolerance);
        widths.add(Integer.valueOf(plan.toString().replaceAll(".*width (\\d+).*", "$1")));
      }
    }
    assertThat(widths).anyMatch(width -> width % 2 == 0).anyMatch(width -> width % 2 == 1);
  }

  @Test
  void pointsThatAllLieOnOneNodeMeetTheTolerance() {
    int[] modes = {24, 24};
    double[] values = Data.complex(random, 500);
    double[][] x = new double[2][500];
    for (double tolerance : NfftAccuracyTest.tolerances(Precision.DOUBLE)) {
      try (Nfft plan = Nfft.modes(modes).points(x).tolerance(tolerance).plan(SHARED)) {
        assertThat(error(plan.adjoint(values), DirectSums.adjoint(modes, x, values)))
            .as("%s", plan)
            .isLessThan(tolerance);
      }
    }
  }

  @Test
  void pointsOutsideThePeriodAreFoldedWithoutLosingDigits() {
    double[] outside = amongOthers(4, 700.5, -1e9, 3e11);
    check(new int[] {200}, new double[][] {outside}, Precision.DOUBLE, 1e-13);
    check(
        new int[] {20, 30},
        new double[][] {outside, amongOthers(-1e9, 4, 1e10, -700.5)},
        Precision.DOUBLE,
        1e-13);
  }

  @Test
  void theLargestCoordinatesAreFoldedToo() {
    double[][] x = {amongOthers(1e15, -1e100, 0x1p1000, -Double.MAX_VALUE)};
    double[] secondMode = new double[2 * 64];
    secondMode[2 * 33] = 1;
    try (Nfft plan = Nfft.modes(64).points(x).tolerance(1e-12).plan(SHARED)) {
      double[] expected =
          Arrays.stream(x[0])
              .flatMap(angle -> DoubleStream.of(Math.cos(angle), -Math.sin(angle)))
              .toArray();
      assertThat(plan.forward(secondMode)).containsExactly(expected, within(1e-11));
    }
    double[] coefficients = Data.complex(random, 64);
    try (Nfft plan = Nfft.modes(64).points(x).period(0.7).tolerance(1e-12).plan(SHARED)) {
      assertThat(
              error(
                  plan.forward(coefficients),
                  DirectSums.forward(new int[] {64}, x, coefficients, -1, 0.7, false)))
          .isLessThan(1e-12);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 500})
  void floatCoordinatesCountAsExact(int count) {
    float[][] narrow = new float[2][count];
    double[][] wide = new double[2][count];
    for (int j = 0; j < 2 * count; j++) {
      narrow[j % 2][j / 2] = 20 * random.nextFloat();
      wide[j % 2][j / 2] = narrow[j % 2][j / 2];
    }
    int[] modes = {30, 20};
    double[] values = Data.complex(random, count);
    try (Nfft plan = Nfft.modes(modes).points(narrow).tolerance(1e-12).plan(SHARED);
        Nfft moved = plan.withPoints(narrow[1], narrow[0]);
        Type3 type3 = Type3.points(narrow).frequencies(narrow).plan(SHARED)) {
      assertThat(error(plan.adjoint(values), DirectSums.adjoint(modes, wide, values)))
          .isLessThan(1e-12);
      assertThat(
              error(
                  moved.adjoint(values),
                  DirectSums.adjoint(modes, new double[][] {wide[1], wide[0]}, values)))
          .isLessThan(1e-12);
      assertThat(error(type3.forward(values), DirectSums.type3(wide, values, wide, -1)))
          .isLessThan(1e-9);
      narrow[1][1] = Float.NaN;
      assertThatIllegalArgumentException()
          .isThrownBy(() -> plan.withPoints(narrow))
          .withMessageContaining("axis 1 at index 1");
    }
  }

  @Test
  void eachAxisHasItsOwnPeriod() {
    int[] modes = {20, 26};
    double[][] turns = Data.uniform(random, 2, 400, -3, 3);
    double[] coefficients = Data.complex(random, 520);
    try (Nfft plan =
        Nfft.modes(modes)
            .points(Data.times(1024, turns[0]), Data.times(0.25, turns[1]))
            .period(1024, 0.25)
            .plan(SHARED)) {
      assertThat(
              error(
                  plan.forward(coefficients),
                  DirectSums.forward(modes, turns, coefficients, -1, 1, false)))
          .isLessThan(1e-9);
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {Double.NaN, Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY})
  void aCoordinateThatIsNotFiniteIsNamedByAxisAndIndex(double bad) {
    double[][] x = Data.uniform(random, 2, 10);
    double[][] good = Data.uniform(random, 2, 10);
    x[1][7] = bad;
    String where = "on axis 1 at index 7 is " + bad;
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Nfft.modes(8, 8).points(x).plan(SHARED))
        .withMessageContaining(where);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Nfft.modes(8, 1).points(x).plan(SHARED))
        .withMessageContaining(where);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Type3.points(good).frequencies(x).plan(SHARED))
        .withMessageContainingAll("frequencies", where);
  }

  /** Pads special coordinates with random ones, so that the plan does not sum directly. */
  private double[] amongOthers(double... special) {
    double[] x = Data.uniform(random, 1, 150)[0];
    System.arraycopy(special, 0, x, 0, special.length);
    return x;
  }

  private void check(int[] modes, double[][] x, Precision precision, double tolerance) {
    double[] coefficients = Data.complex(random, Data.size(modes));
    double[] values = Data.complex(random, x[0].length);
    try (Nfft plan =
        Nfft.modes(modes).points(x).precision(precision).tolerance(tolerance).plan(SHARED)) {
      assertThat(error(plan.forward(coefficients), DirectSums.forward(modes, x, coefficients)))
          .as("%s", plan)
          .isLessThan(tolerance);
      assertThat(error(plan.adjoint(values), DirectSums.adjoint(modes, x, values)))
          .as("%s", plan)
          .isLessThan(tolerance);
    }
  }
}
