package org.offgrid.internal.math;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.offgrid.testing.Data;

class ChebyshevSeriesTest {
  @Test
  void aCubicComesBackAsItsCoefficients() {
    ChebyshevSeries series = ChebyshevSeries.interpolate(x -> 2 - x + 5 * x * x * x, 9);
    assertThat(series.degreeAbove(1e-12)).isEqualTo(3);
    assertThat(series.monomials(3)).containsExactly(new double[] {2, -1, 0, 5}, within(1e-14));
  }

  @Test
  void manyPointsAreEvaluatedInPlace() {
    double[] x = Data.uniform(new Random(1), 1, 1300, -1, 1)[0];
    double[] expected = Arrays.stream(x).map(Math::exp).toArray();
    ChebyshevSeries.interpolate(Math::exp, 18).evaluateInPlace(x);
    assertThat(x).containsExactly(expected, within(1e-14));
  }
}
