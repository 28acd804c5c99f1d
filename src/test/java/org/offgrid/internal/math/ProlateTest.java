package org.offgrid.internal.math;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.hipparchus.analysis.integration.gauss.GaussIntegrator;
import org.hipparchus.analysis.integration.gauss.GaussIntegratorFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ProlateTest {
  @ParameterizedTest
  @ValueSource(doubles = {3, 10, 25, 45})
  void theFunctionIsItsOwnFourierTransform(double bandwidth) {
    Prolate prolate = new Prolate(bandwidth);
    GaussIntegrator rule = new GaussIntegratorFactory().legendre(20);
    for (double x : new double[] {0, 0.2, 0.5, 0.9}) {
      double transform = 0;
      for (int panel = -8; panel < 8; panel++) {
        double centre = (panel + 0.5) / 8;
        transform +=
            rule.integrate(
                    u ->
                        prolate.value(centre + u / 16)
                            * Math.cos(bandwidth * x * (centre + u / 16)))
                / 16;
      }
      assertThat(transform).isCloseTo(prolate.integral() * prolate.value(x), within(5e-15));
    }
  }

  @Test
  void theConcentrationIsSlepiansEigenvalue() {
    // Slepian and Pollak tabulate 0.99589 for c = 4.
    double integral = new Prolate(4).integral();
    assertThat(4 * integral * integral / (2 * Math.PI)).isCloseTo(0.99589, within(1e-5));
  }
}
