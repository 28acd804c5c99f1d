package org.offgrid.nfft;

import static org.assertj.core.api.Assertions.assertThat;
import static org.offgrid.testing.Data.error;
import static org.offgrid.testing.Engines.SHARED;

import java.util.Arrays;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.constraints.IntRange;
import org.offgrid.Precision;
import org.offgrid.testing.Data;
import org.offgrid.testing.DirectSums;
import org.offgrid.testing.Engines;

/** Random shapes, conventions and tolerances. Each try draws its whole problem from one seed. */
@net.jqwik.api.Tag(Engines.CONTRACT)
@net.jqwik.api.Tag(Engines.SWEEP)
class TransformPropertiesTest {
  @Property(seed = "1", tries = 120, shrinking = ShrinkingMode.OFF)
  void anyNfftKeepsItsPromise(
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 3) int dimension,
      @ForAll Precision precision,
      @ForAll ModeOrder order,
      @ForAll boolean clustered) {
    Random random = new Random(seed);
    int[] modes = random.ints(dimension, 1, new int[] {900, 50, 18}[dimension - 1]).toArray();
    int count = 50 + random.nextInt(300);
    int batch = 1 + random.nextInt(3);
    int sign = random.nextBoolean() ? 1 : -1;
    double period = random.nextBoolean() ? DirectSums.TWO_PI : Math.exp(5 * random.nextGaussian());
    double tolerance = tolerance(random, precision);
    double[][] radians = points(random, clustered, dimension, count);
    double[][] x =
        Arrays.stream(radians)
            .map(axis -> Data.times(period / DirectSums.TWO_PI, axis))
            .toArray(double[][]::new);
    double[] coefficients = Data.complex(random, batch * Data.size(modes));
    double[] values = Data.complex(random, batch * count);
    boolean fft = order == ModeOrder.FFT;

    try (Nfft plan =
        Nfft.modes(modes)
            .points(x)
            .period(period)
            .sign(sign)
            .modeOrder(order)
            .precision(precision)
            .batch(batch)
            .tolerance(tolerance)
            .plan(SHARED)) {
      double[] forward =
          Data.eachMember(
              coefficients, batch, c -> DirectSums.forward(modes, x, c, sign, period, fft));
      double[] adjoint =
          Data.eachMember(values, batch, f -> DirectSums.adjoint(modes, x, f, sign, period, fft));
      assertThat(error(plan.forward(coefficients), forward)).as("%s", plan).isLessThan(tolerance);
      assertThat(error(plan.adjoint(values), adjoint)).as("%s", plan).isLessThan(tolerance);
    }
  }

  @Property(seed = "2", tries = 60, shrinking = ShrinkingMode.OFF)
  void anyType3TransformKeepsItsPromise(
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 3) int dimension,
      @ForAll Precision precision,
      @ForAll boolean clustered) {
    Random random = new Random(seed);
    int sources = 300 + random.nextInt(200);
    int targets = 300 + random.nextInt(200);
    int batch = 1 + random.nextInt(2);
    int sign = random.nextBoolean() ? 1 : -1;
    double tolerance = tolerance(random, precision);
    double[][] x = points(random, clustered, dimension, sources);
    double[][] s = points(random, random.nextBoolean(), dimension, targets);
    for (int axis = 0; axis < dimension; axis++) {
      double unit = Math.exp(3 * random.nextGaussian());
      double width = new double[] {300, 10, 1.5}[dimension - 1] * (0.1 + random.nextDouble());
      double centre = random.nextBoolean() ? 0 : 1000 * random.nextGaussian();
      x[axis] = Data.times(unit, x[axis]);
      s[axis] =
          Arrays.stream(s[axis]).map(frequency -> (centre + width * frequency) / unit).toArray();
    }
    double[] strengths = Data.complex(random, batch * sources);
    double[] results = Data.complex(random, batch * targets);

    try (Type3 plan =
        Type3.points(x)
            .frequencies(s)
            .sign(sign)
            .precision(precision)
            .batch(batch)
            .tolerance(tolerance)
            .plan(SHARED)) {
      double[] forward = Data.eachMember(strengths, batch, c -> DirectSums.type3(x, c, s, sign));
      double[] adjoint = Data.eachMember(results, batch, f -> DirectSums.type3(s, f, x, -sign));
      assertThat(error(plan.forward(strengths), forward)).as("%s", plan).isLessThan(tolerance);
      assertThat(error(plan.adjoint(results), adjoint)).as("%s", plan).isLessThan(tolerance);
    }
  }

  private static double tolerance(Random random, Precision precision) {
    return Math.pow(10, -1 - random.nextDouble() * (precision == Precision.DOUBLE ? 12 : 4));
  }

  private static double[][] points(Random random, boolean clustered, int dimension, int count) {
    return clustered
        ? Data.clustered(random, dimension, count)
        : Data.uniform(random, dimension, count);
  }
}
