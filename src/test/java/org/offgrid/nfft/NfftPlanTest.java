package org.offgrid.nfft;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.offgrid.testing.Data.error;
import static org.offgrid.testing.Engines.SHARED;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.logging.Level;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.offgrid.DeviceVector;
import org.offgrid.Engine;
import org.offgrid.Precision;
import org.offgrid.Space;
import org.offgrid.testing.Data;
import org.offgrid.testing.DirectSums;
import org.offgrid.testing.Engines;
import org.offgrid.testing.LogCapture;

@Tag(Engines.CONTRACT)
class NfftPlanTest {
  private static final int[] MODES = {24, 20};

  private final Random random = new Random(1);
  private final double[][] x = Data.uniform(random, 2, 600);
  private final double[] coefficients = Data.complex(random, 480);
  private final double[] samples = DirectSums.forward(MODES, x, coefficients);
  private final Nfft plan = Nfft.modes(MODES).points(x).plan(SHARED);

  @AfterEach
  void close() {
    plan.close();
  }

  @Test
  void thePlanNeitherKeepsNorChangesTheCallersArrays() {
    try (Nfft direct = Nfft.modes(2, 1).points(x).plan(SHARED)) {
      double[] before = direct.adjoint(samples);
      Arrays.fill(x[0], Double.NaN);
      assertThat(direct.adjoint(samples)).isEqualTo(before);
    }
    double[] input = coefficients.clone();
    assertThat(error(plan.forward(input), samples)).isLessThan(1e-9);
    assertThat(input).isEqualTo(coefficients);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 500, 20_000})
  void newPointsGiveAnIndependentPlan(int count) {
    double[][] others = Data.uniform(random, 2, count);
    try (Nfft moved = plan.withPoints(others)) {
      assertThat(error(plan.forward(coefficients), samples)).isLessThan(1e-9);
      plan.close();
      assertThat(
              error(moved.forward(coefficients), DirectSums.forward(MODES, others, coefficients)))
          .isLessThan(1e-9);
      try (Nfft back = moved.withPoints(x)) {
        assertThat(error(back.forward(coefficients), samples)).isLessThan(1e-9);
      }
    }
  }

  @Test
  void deviceVectorsAndFloatArraysGiveTheSameTransform() {
    try (DeviceVector in = SHARED.allocate(plan.domain());
        DeviceVector out = SHARED.allocate(plan.range())) {
      in.copyFrom(coefficients);
      plan.forward(in, out);
      assertThat(error(out.toArray(), samples)).isLessThan(1e-9);
    }
    float[] floats = new float[coefficients.length];
    IntStream.range(0, floats.length).forEach(i -> floats[i] = (float) coefficients[i]);
    try (Nfft single = Nfft.modes(MODES).points(x).precision(Precision.FLOAT).plan(SHARED)) {
      for (Nfft either : List.of(plan, single)) {
        float[] result = either.forward(floats);
        assertThat(
                error(
                    IntStream.range(0, result.length).mapToDouble(i -> result[i]).toArray(),
                    samples))
            .isLessThan(1e-5);
      }
    }
  }

  @Test
  void aCallOnNotANumberLeavesNothingBehind() {
    double[] spoiled = samples.clone();
    spoiled[5] = Double.NaN;
    assertThat(plan.forward(plan.adjoint(spoiled))[0]).isNaN();
    assertThat(error(plan.forward(coefficients), samples)).isLessThan(1e-9);
    assertThat(error(plan.adjoint(samples), DirectSums.adjoint(MODES, x, samples)))
        .isLessThan(1e-9);
  }

  @Test
  void anArrayOfTheWrongLengthIsAnErrorWithBothLengthsAndChangesNothing() {
    double[] out = coefficients.clone();
    assertThatIllegalArgumentException()
        .isThrownBy(() -> plan.adjoint(new double[600], out))
        .withMessageContainingAll("input has length 600", "need length 1200");
    assertThat(out).isEqualTo(coefficients);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> plan.forward(new float[960], new float[7]))
        .withMessageContainingAll("output has length 7", "need length 1200");
  }

  @Test
  void vectorsOfAnotherEngineOrKindOrTheSameVectorTwiceAreRefused() {
    try (Engine other = Engines.open();
        Nfft square = Nfft.modes(600).points(x[0]).plan(SHARED);
        DeviceVector foreign = other.allocate(plan.domain());
        DeviceVector floats = SHARED.allocate(new Space(480, true, Precision.FLOAT));
        DeviceVector out = SHARED.allocate(plan.range())) {
      assertThatIllegalArgumentException()
          .isThrownBy(() -> plan.forward(foreign, out))
          .withMessageContaining("another engine");
      assertThatIllegalArgumentException()
          .isThrownBy(() -> plan.forward(floats, out))
          .withMessageContainingAll("480 complex float", "480 complex double");
      assertThatIllegalArgumentException()
          .isThrownBy(() -> square.forward(out, out))
          .withMessageContaining("different vectors");
      assertThatIllegalArgumentException()
          .isThrownBy(() -> square.forward(samples, samples))
          .withMessageContaining("different arrays");
    }
  }

  @Test
  void closingTwiceIsHarmlessAndUseAfterClosingThrows() {
    plan.close();
    plan.close();
    assertThatIllegalStateException()
        .isThrownBy(() -> plan.forward(coefficients))
        .withMessage("the plan is closed");
    assertThatIllegalStateException()
        .isThrownBy(() -> plan.withPoints(x))
        .withMessage("the plan is closed");
    Engine engine = Engines.open();
    try (Nfft orphan = Nfft.modes(MODES).points(x).plan(engine)) {
      engine.close();
      engine.close();
      assertThatIllegalStateException()
          .isThrownBy(() -> orphan.forward(coefficients))
          .withMessage("the engine is closed");
    }
  }

  @Test
  void anInterruptStopsTheCallAndThePlanStillWorks() {
    Thread.currentThread().interrupt();
    assertThatThrownBy(() -> plan.forward(coefficients)).isInstanceOf(CancellationException.class);
    assertThat(Thread.interrupted()).isTrue();
    assertThat(error(plan.forward(coefficients), samples)).isLessThan(1e-9);
  }

  @Test
  void debugLoggingShowsTheParametersAndTheStages() {
    try (LogCapture log = new LogCapture(Level.FINE);
        Nfft logged = plan.withPoints(x)) {
      logged.adjoint(samples);
      assertThat(String.join("\n", log.messages()))
          .contains("24 x 20 modes", "window of width", "adjoint: spread", "FFT");
    }
  }

  @Test
  void badSettingsNameTheirCause() {
    Nfft.Builder builder = Nfft.modes(MODES);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Nfft.modes(4, 0))
        .withMessageContaining("axis 1 must be at least 1");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Nfft.modes(2, 2, 2, 2))
        .withMessageContaining("1, 2 or 3 axes");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> builder.points(x[0]))
        .withMessageContaining("modes are 2-D, but the points are 1-D");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> builder.points(new double[9][2]))
        .withMessageContaining("one for each axis");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> builder.points(x[0], new double[3]))
        .withMessageContainingAll("600", "3 on axis 1");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> builder.tolerance(0))
        .withMessageContaining("tolerance");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> builder.tolerance(Double.NaN))
        .withMessageContaining("tolerance");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> builder.sign(0))
        .withMessageContaining("sign");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> builder.period(-1))
        .withMessageContaining("positive");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> builder.period(1, 2, 3))
        .withMessageContaining("each of the 2 axes");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> builder.batch(0))
        .withMessageContaining("batch");
    assertThatIllegalStateException()
        .isThrownBy(() -> builder.plan(SHARED))
        .withMessageContaining("points");
  }
}
