package org.offgrid.nfft;

import static org.assertj.core.api.Assertions.assertThat;
import static org.offgrid.testing.Data.error;
import static org.offgrid.testing.Engines.SHARED;

import java.util.Arrays;
import java.util.Random;
import java.util.logging.Level;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.offgrid.Precision;
import org.offgrid.testing.Data;
import org.offgrid.testing.DirectSums;
import org.offgrid.testing.Engines;
import org.offgrid.testing.LogCapture;

@Tag(Engines.CONTRACT)
class NfftAccuracyTest {
  private final Random random = new Random(1);

  /** Every power of ten from 1e-1 to the tightest that is promised. */
  static double[] tolerances(Precision precision) {
    return IntStream.rangeClosed(1, precision == Precision.DOUBLE ? 13 : 5)
        .mapToDouble(digits -> Math.pow(10, -digits))
        .toArray();
  }

  @ParameterizedTest
  @CsvSource({
    "600, false",
    "601, true",
    "30x41, false",
    "32x32, true",
    "12x16x11, false",
    "14x14x14, true"
  })
  void randomDataMeetEveryTolerance(String shape, boolean clustered) {
    int[] modes = Data.shape(shape);
    double[][] x =
        clustered
            ? Data.clustered(random, modes.length, 700)
            : Data.uniform(random, modes.length, 700);
    double[] coefficients = Data.complex(random, Data.size(modes));
    double[] values = Data.complex(random, 700);
    double[] forward = DirectSums.forward(modes, x, coefficients);
    double[] adjoint = DirectSums.adjoint(modes, x, values);
    for (Precision precision : Precision.values()) {
      for (double tolerance : tolerances(precision)) {
        try (Nfft plan =
            Nfft.modes(modes).points(x).precision(precision).tolerance(tolerance).plan(SHARED)) {
          assertThat(plan.expectedError()).as("%s", plan).isLessThanOrEqualTo(tolerance);
          assertThat(error(plan.forward(coefficients), forward))
              .as("%s", plan)
              .isLessThan(plan.expectedError());
          assertThat(error(plan.adjoint(values), adjoint))
              .as("%s", plan)
              .isLessThan(plan.expectedError());
        }
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"500", "32x24", "16x12x16"})
  @Tag(Engines.SWEEP)
  void theCornerModeAndASinglePointStayWithinTenTolerances(String shape) {
    int[] modes = Data.shape(shape);
    double[][] x = Data.uniform(random, modes.length, 400);
    for (double[] axis : x) {
      axis[0] = 0;
    }
    double[] corner = new double[2 * Data.size(modes)];
    double[] point = new double[2 * 400];
    corner[0] = 1;
    point[0] = 1;
    double[] forward = DirectSums.forward(modes, x, corner);
    double[] adjoint = DirectSums.adjoint(modes, x, point);
    for (Precision precision : Precision.values()) {
      for (double tolerance : tolerances(precision)) {
        try (Nfft plan =
            Nfft.modes(modes).points(x).precision(precision).tolerance(tolerance).plan(SHARED)) {
          assertThat(error(plan.forward(corner), forward))
              .as("%s", plan)
              .isLessThan(10 * tolerance);
          assertThat(error(plan.adjoint(point), adjoint)).as("%s", plan).isLessThan(10 * tolerance);
        }
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"200000", "400x400"})
  @Tag(Engines.SWEEP)
  void floatSumsOverACrowdedSpotMeetTheToleranceAfterNewPointsToo(String shape) {
    // Thousands of additions in one cell leave rounding errors that a coarse grid would amplify.
    int[] modes = Data.shape(shape);
    double[][] spot = new double[modes.length][1];
    double[][] x = new double[modes.length][16_000];
    for (int axis = 0; axis < modes.length; axis++) {
      spot[axis][0] = 1 + axis;
      Arrays.fill(x[axis], 1 + axis);
    }
    double[] values = Data.complex(random, 16_000);
    double[] total = new double[2];
    IntStream.range(0, values.length).forEach(i -> total[i % 2] += values[i]);
    Nfft.Builder builder = Nfft.modes(modes).precision(Precision.FLOAT);
    try (Nfft fresh = builder.points(x).plan(SHARED);
        Nfft even = builder.points(Data.uniform(random, modes.length, 16_000)).plan(SHARED);
        Nfft moved = even.withPoints(x)) {
      double[] expected = DirectSums.adjoint(modes, spot, total);
      assertThat(error(fresh.adjoint(values), expected)).as("%s", fresh).isLessThan(1e-5);
      assertThat(error(moved.adjoint(values), expected)).as("%s", moved).isLessThan(1e-5);
    }
  }

  @Test
  void pointsThatActAsOneKeepItsBoundAndNearlyAlwaysTheTolerance() {
    // Their samples are all one random number, so no margin can rule out an unlucky small one.
    int[] modes = {100};
    double[] errors = new double[200];
    for (int draw = 0; draw < errors.length; draw++) {
      double corner = 6 * random.nextDouble();
      double[][] x = Data.uniform(random, 1, 60, corner, corner + 1e-3);
      double[] coefficients = Data.complex(random, 100);
      try (Nfft plan = Nfft.modes(modes).points(x).tolerance(1e-6).plan(SHARED)) {
        errors[draw] =
            error(plan.forward(coefficients), DirectSums.forward(modes, x, coefficients));
      }
    }
    assertThat(Arrays.stream(errors).max().orElseThrow()).isLessThan(1e-5);
    assertThat(Arrays.stream(errors).filter(error -> error > 1e-6).count()).isLessThanOrEqualTo(3);
  }

  @Test
  @Tag(Engines.SWEEP)
  void aMillionModesKeepThirteenDigits() {
    int[] modes = {1_000_000};
    double[][] x = Data.uniform(random, 1, 2000);
    double[] coefficients = Data.complex(random, modes[0]);
    try (Nfft plan = Nfft.modes(modes).points(x).tolerance(1e-13).plan(SHARED)) {
      double[] expected =
          DirectSums.forward(modes, new double[][] {Arrays.copyOf(x[0], 8)}, coefficients);
      assertThat(error(Arrays.copyOf(plan.forward(coefficients), 16), expected)).isLessThan(1e-13);
    }
  }

  @ParameterizedTest
  @EnumSource
  void theAdjointIsExactEvenAtALooseTolerance(Precision precision) {
    double[] coefficients = Data.complex(random, 20 * 30);
    double[] values = Data.complex(random, 900);
    try (Nfft plan =
        Nfft.modes(20, 30)
            .points(Data.uniform(random, 2, 900))
            .precision(precision)
            .tolerance(0.1)
            .plan(SHARED)) {
      assertThat(
              error(
                  Data.inner(values, plan.forward(coefficients)),
                  Data.inner(plan.adjoint(values), coefficients)))
          .isLessThan(precision == Precision.DOUBLE ? 1e-13 : 1e-4);
    }
  }

  @ParameterizedTest
  @CsvSource({"DOUBLE, 1e-17, 1e-14", "FLOAT, 1e-9, 1e-6"})
  void aToleranceOutOfReachGivesAWarningAndTheReachableError(
      Precision precision, double tolerance, double reachable) {
    int[] modes = {40, 40};
    double[][] x = Data.uniform(random, 2, 1000);
    double[] coefficients = Data.complex(random, 1600);
    try (LogCapture log = new LogCapture(Level.WARNING);
        Nfft plan =
            Nfft.modes(modes).points(x).precision(precision).tolerance(tolerance).plan(SHARED)) {
      assertThat(log.messages()).singleElement().asString().contains("out of reach");
      assertThat(plan.expectedError()).isBetween(tolerance, reachable);
      assertThat(error(plan.forward(coefficients), DirectSums.forward(modes, x, coefficients)))
          .isLessThan(plan.expectedError());
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {0x1p43, 0x1p-100})
  void hugeAndTinyFloatStrengthsStayAccurateInThreeDimensions(double scale) {
    // The powers of two nearest 1e13 and 1e-30, so that the inputs stay exact floats.
    int[] modes = {16, 16, 16};
    double[][] x = Data.uniform(random, 3, 500);
    double[] values = Data.times(scale, Data.complex(random, 500));
    double[] coefficients = Data.times(scale, Data.complex(random, 4096));
    try (Nfft plan = Nfft.modes(modes).points(x).precision(Precision.FLOAT).plan(SHARED)) {
      assertThat(error(plan.adjoint(values), DirectSums.adjoint(modes, x, values)))
          .isLessThan(1e-5);
      assertThat(error(plan.forward(coefficients), DirectSums.forward(modes, x, coefficients)))
          .isLessThan(1e-5);
    }
  }
}
