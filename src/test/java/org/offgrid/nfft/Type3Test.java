package org.offgrid.nfft;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.offgrid.testing.Data.error;
import static org.offgrid.testing.Engines.SHARED;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.offgrid.Precision;
import org.offgrid.testing.Data;
import org.offgrid.testing.DirectSums;
import org.offgrid.testing.Engines;

@Tag(Engines.CONTRACT)
class Type3Test {
  private static final int COUNT = 500;

  private final Random random = new Random(1);

  @ParameterizedTest
  @CsvSource({
    "1, 200, false",
    "1, 200, true",
    "2, 15, false",
    "2, 15, true",
    "3, 3, false",
    "3, 3, true"
  })
  @Tag(Engines.SWEEP)
  void randomDataMeetEveryTolerance(int dimension, double band, boolean clustered) {
    double[][] x =
        clustered
            ? Data.clustered(random, dimension, COUNT)
            : Data.uniform(random, dimension, COUNT);
    double[][] s = Data.uniform(random, dimension, COUNT, -band, band);
    Problem problem = new Problem(x, s);
    for (Precision precision : Precision.values()) {
      for (double tolerance : NfftAccuracyTest.tolerances(precision)) {
        problem.check(precision, tolerance);
      }
    }
  }

  @Test
  @Tag(Engines.SWEEP)
  void pointsAndFrequenciesInTheCornersOfTheirBoxesMeetTheTolerance() {
    double[][] x = Data.uniform(random, 2, COUNT, 0.98, 1);
    double[][] s = Data.uniform(random, 2, COUNT, 49, 50);
    for (double[] axis : List.of(x[0], x[1], s[0], s[1])) {
      Arrays.setAll(axis, j -> random.nextBoolean() ? axis[j] : -axis[j]);
    }
    Problem problem = new Problem(x, s);
    for (double tolerance : NfftAccuracyTest.tolerances(Precision.DOUBLE)) {
      assertThat(problem.check(Precision.DOUBLE, tolerance)).contains("spread to");
    }
  }

  @Test
  void setsFarFromTheOriginCostWhatTheirWidthsCostAndKeepTheirDigits() {
    String far =
        new Problem(
                Data.uniform(random, 1, COUNT, 1e6, 1e6 + 1),
                Data.uniform(random, 1, COUNT, 1e3, 1e3 + 1))
            .check(Precision.DOUBLE, 1e-13);
    String near =
        new Problem(Data.uniform(random, 1, COUNT, 0, 1), Data.uniform(random, 1, COUNT, 0, 1))
            .check(Precision.DOUBLE, 1e-13);
    assertThat(far).contains("spread to").isEqualTo(near);
  }

  @Test
  @Tag(Engines.SWEEP)
  void aWideBandKeepsThirteenDigits() {
    Problem problem =
        new Problem(Data.uniform(random, 1, 1500, -7, 9), Data.uniform(random, 1, 1500, -3e3, 8e3));
    assertThat(problem.check(Precision.DOUBLE, 1e-13)).contains("spread to");
  }

  @Test
  void twoDistantSourcesAndTargetsInThreeDimensionsAreSummedDirectly() {
    double[][] ends = {{-1e3, 1e3}, {-1e3, 1e3}, {1e3, -1e3}};
    assertThat(new Problem(ends, ends).check(Precision.DOUBLE, 1e-12)).contains("direct sum");
  }

  @Test
  void setsOfZeroWidthNeedNoGridAlongThatAxis() {
    double[] same = DoubleStream.generate(() -> 2.5).limit(COUNT).toArray();
    double[][] x = Data.uniform(random, 3, COUNT);
    double[][] s = Data.uniform(random, 3, COUNT, -9, 9);
    assertThat(new Problem(new double[][] {x[0], same, x[2]}, s).check(Precision.DOUBLE, 1e-10))
        .containsPattern("spread to \\d+ x \\d+ cells");
    assertThat(new Problem(x, new double[][] {same, same, s[2]}).check(Precision.DOUBLE, 1e-10))
        .containsPattern("spread to \\d+ cells");
    new Problem(new double[][] {same, same, same}, s).check(Precision.DOUBLE, 1e-10);
    new Problem(new double[][] {same}, new double[][] {same}).check(Precision.DOUBLE, 1e-10);
    new Problem(new double[1][COUNT], new double[1][COUNT]).check(Precision.FLOAT, 1e-4);
  }

  @Test
  void extremeUnitsCancel() {
    double[][] x = Data.uniform(random, 1, COUNT, -1e200, 3e200);
    double[][] s = Data.uniform(random, 1, COUNT, 0, 1e-198);
    assertThat(new Problem(x, s).check(Precision.DOUBLE, 1e-12)).contains("spread to");
  }

  @Test
  void emptySetsGiveZerosOrNothing() {
    new Problem(new double[2][0], Data.uniform(random, 2, 5)).check(Precision.DOUBLE, 1e-9);
    new Problem(Data.uniform(random, 2, 5), new double[2][0]).check(Precision.DOUBLE, 1e-9);
  }

  @Test
  void badSettingsNameTheirCause() {
    Type3.Builder builder = Type3.points(new double[] {1e200});
    assertThatIllegalStateException()
        .isThrownBy(() -> builder.plan(SHARED))
        .withMessageContaining("frequencies");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> builder.frequencies(new double[2][1]))
        .withMessageContaining("frequencies are 2-D");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> builder.frequencies(new double[] {1e200}).plan(SHARED))
        .withMessageContaining("no digit");
  }

  private final class Problem {
    final double[][] points;
    final double[][] frequencies;
    final double[] strengths;
    final double[] results;
    final double[] forward;
    final double[] adjoint;

    Problem(double[][] points, double[][] frequencies) {
      this.points = points;
      this.frequencies = frequencies;
      strengths = Data.complex(random, points[0].length);
      results = Data.complex(random, frequencies[0].length);
      forward = DirectSums.type3(points, strengths, frequencies, -1);
      adjoint = DirectSums.type3(frequencies, results, points, 1);
    }

    /** Returns the plan's description. */
    String check(Precision precision, double tolerance) {
      try (Type3 plan =
          Type3.points(points)
              .frequencies(frequencies)
              .precision(precision)
              .tolerance(tolerance)
              .plan(SHARED)) {
        assertThat(plan.expectedError()).as("%s", plan).isLessThanOrEqualTo(tolerance);
        assertThat(error(plan.forward(strengths), forward)).as("%s", plan).isLessThan(tolerance);
        assertThat(error(plan.adjoint(results), adjoint)).as("%s", plan).isLessThan(tolerance);
        return plan.toString();
      }
    }
  }
}
