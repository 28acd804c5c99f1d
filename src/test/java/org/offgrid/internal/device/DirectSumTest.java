package org.offgrid.internal.device;

import java.util.Collections;
import java.util.function.Function;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.offgrid.testing.Data;
import org.offgrid.testing.DirectSums;

class DirectSumTest extends OnDevice {
  @ParameterizedTest
  @EnumSource
  void theSumOverModesIsTheNfftsDefinition(Scalar scalar) {
    checkModes(scalar, new int[] {1}, 3, 1, false);
    checkModes(scalar, new int[] {5001}, 3, -1, true);
    checkModes(scalar, new int[] {6, 5}, 900, 1, true);
    checkModes(scalar, new int[] {3, 20, 2}, 40, -1, false);
  }

  @ParameterizedTest
  @EnumSource
  void theSumOverFrequenciesIsTheType3Definition(Scalar scalar) {
    for (int dimension = 1; dimension <= 3; dimension++) {
      double[][] x = Data.uniform(random, dimension, 1500, -1e4, 1e4);
      double[][] s = Data.uniform(random, dimension, 20, -1e3, 1e3);
      LinearMap sum =
          resources.add(device.planFrequencySum(scalar, coordinates(x), coordinates(s), 1));
      check(
          scalar,
          sum,
          1500,
          20,
          in -> DirectSums.type3(x, in, s, 1),
          in -> DirectSums.type3(s, in, x, -1));
    }
  }

  private void checkModes(Scalar scalar, int[] modes, int points, int sign, boolean fftOrder) {
    double[][] x = Data.uniform(random, modes.length, points, -50, 50);
    AxisMap[] maps = Collections.nCopies(modes.length, RADIANS).toArray(AxisMap[]::new);
    LinearMap sum =
        resources.add(
            device.planModeSum(scalar, new Modes(modes, fftOrder), maps, coordinates(x), sign));
    check(
        scalar,
        sum,
        Data.size(modes),
        points,
        in -> DirectSums.forward(modes, x, in, sign, DirectSums.TWO_PI, fftOrder),
        in -> DirectSums.adjoint(modes, x, in, sign, DirectSums.TWO_PI, fftOrder));
  }

  private void check(
      Scalar scalar,
      LinearMap sum,
      int domain,
      int range,
      Function<double[], double[]> forward,
      Function<double[], double[]> adjoint) {
    double[] in = Data.complex(random, 2 * domain);
    Buffer out = output(scalar, 4 * range);
    sum.forward(buffer(scalar, in), out);
    assertHolds(out, Data.eachMember(in, 2, forward), "forward");
    double[] back = Data.complex(random, 2 * range);
    Buffer backOut = output(scalar, 4 * domain);
    sum.adjoint(buffer(scalar, back), backOut);
    assertHolds(backOut, Data.eachMember(back, 2, adjoint), "adjoint");
  }
}
