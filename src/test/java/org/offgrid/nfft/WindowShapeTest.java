package org.offgrid.nfft;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.offgrid.internal.device.Bridge;
import org.offgrid.internal.device.Scalar;
import org.offgrid.internal.device.Window;
import org.offgrid.testing.Data;
import org.offgrid.testing.Engines;

/** Holds the planner's error formulas against the error that the real window makes. */
class WindowShapeTest {
  private static final int FREQUENCIES = 64;
  private static final int OFFSETS = 21;
  private static final ErrorModel MODEL =
      new ErrorModel(Bridge.device(Engines.SHARED), Scalar.DOUBLE, new Crowding(1, 1e6));

  @ParameterizedTest
  @ValueSource(doubles = {1.15, 1.2, 1.3, 1.45, 1.6, 1.8, 2, 2.25, 2.5})
  void theFormulasBoundTheErrorWithoutWastingADigit(double oversampling) {
    for (int width = Window.MIN_WIDTH; width <= Window.MAX_WIDTH; width++) {
      WindowShape shape = new WindowShape(width, oversampling);
      double[][] errors = errors(shape);
      double worstOffset =
          Arrays.stream(errors).mapToDouble(WindowShapeTest::rms).max().orElseThrow();
      double worstMode =
          IntStream.rangeClosed(0, FREQUENCIES)
              .mapToDouble(k -> rms(Arrays.stream(errors).mapToDouble(row -> row[k]).toArray()))
              .max()
              .orElseThrow();
      double worst = Arrays.stream(errors).flatMapToDouble(Arrays::stream).max().orElseThrow();

      double even = MODEL.evenSpectrum(shape, new int[] {2 * FREQUENCIES});
      double any = MODEL.anySpectrum(shape, 1);
      assertThat(worstOffset).as("%s", shape).isBetween(even / 10, even);
      assertThat(worstMode).as("%s", shape).isBetween(any / 10, any);
      // In three dimensions this triples, while the formula grows by √3.
      assertThat(3 * worst).as("%s", shape).isLessThan(10 * Math.sqrt(3) * even);
    }
  }

  /** Returns the error in one exponential, by the point's offset and by frequency. */
  private static double[][] errors(WindowShape shape) {
    ProlateWindow prolate = new ProlateWindow(shape);
    Window window = prolate.polynomials(Scalar.DOUBLE);
    double[] turns =
        IntStream.rangeClosed(0, FREQUENCIES)
            .mapToDouble(k -> k / (2 * shape.oversampling() * FREQUENCIES))
            .toArray();
    double[] factors = turns.clone();
    prolate.deconvolve(factors);
    double[][] errors = new double[OFFSETS][turns.length];
    for (int offset = 0; offset < OFFSETS; offset++) {
      double t = 2.0 * offset / (OFFSETS - 1) - 1;
      for (int k = 0; k < turns.length; k++) {
        double re = -1;
        double im = 0;
        for (int i = 0; i < window.width(); i++) {
          double weight = 0;
          for (int power = window.degree(); power >= 0; power--) {
            weight = weight * t + window.coefficient(i, power);
          }
          double angle = 2 * Math.PI * turns[k] * (i - (window.width() - 1 + t) / 2);
          re += factors[k] * weight * Math.cos(angle);
          im += factors[k] * weight * Math.sin(angle);
        }
        errors[offset][k] = Math.hypot(re, im);
      }
    }
    return errors;
  }

  private static double rms(double[] values) {
    return Data.norm(values) / Math.sqrt(values.length);
  }
}
