package org.offgrid.internal.device;

import java.util.Arrays;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.offgrid.testing.Data;
import org.offgrid.testing.DirectSums;

class FoldTest extends OnDevice {
  private static final int BATCH = 2;

  @ParameterizedTest
  @EnumSource
  void complexCoefficientsFoldWithTheirMirrorImages(Scalar scalar) {
    check(scalar, new Modes(new int[] {4, 3, 6}, false), true, 0, 4);
    check(scalar, Modes.oneSided(new int[] {1, 1, 6}, 2), true, 0, 6);
    check(scalar, Modes.oneSided(new int[] {1, 4, 7}, 1), true, 0, 5);
    check(scalar, new Modes(new int[] {1, 6, 7}, true), true, 0, 9);
    check(scalar, new Modes(new int[] {1, 1, 9000}, true), true, 0, 5000);
  }

  @ParameterizedTest
  @EnumSource
  void realCoefficientsServeEverySign(Scalar scalar) {
    check(scalar, new Modes(new int[] {3, 1, 4}, false), false, 0, 4);
    check(scalar, new Modes(new int[] {2, 3, 4}, false), false, 1, 6);
  }

  private void check(Scalar scalar, Modes stored, boolean complex, int lowest, int half) {
    int[] top = new int[3];
    Arrays.setAll(
        top,
        a ->
            complex
                ? Math.max(-stored.lowest(a), stored.highest(a))
                : stored.count(a) - 1 + lowest);
    double[][] tables = new double[3][];
    Arrays.setAll(tables, axis -> Data.real(random, (axis == 2 ? 2 : 1) * (2 * top[axis] + 1)));
    Folding folding = new Folding(stored, complex, lowest, tables, half);
    Modes folded = folding.folded();
    int parts = complex ? 2 : 1;
    double[] coefficients = Data.real(random, BATCH * parts * (int) stored.size());
    double[] spectrum = Data.complex(random, BATCH * (int) folded.size());
    double[] expectedSpectrum = new double[spectrum.length];
    double[] expectedCoefficients = new double[coefficients.length];
    for (int entry = 0; entry < BATCH * stored.size(); entry++) {
      for (int signs = 0; signs < 8; signs++) {
        int to = 0;
        double re = 1;
        double im = 0;
        boolean counts = !complex || signs % 7 == 0;
        for (int axis = 0, stride = (int) stored.size(); axis < 3; axis++) {
          stride /= stored.count(axis);
          int index = entry / stride % stored.count(axis);
          boolean mirrored = (signs >> axis & 1) == 1;
          int k =
              (mirrored ? -1 : 1)
                  * (complex && stored.lowest(axis) < 0
                      ? DirectSums.frequency(index, stored.count(axis), stored.fftOrder())
                      : index + lowest);
          counts &= complex || k != 0 || !mirrored;
          to = to * folded.count(axis) + Math.floorMod(k, folded.count(axis));
          im = axis == 2 ? re * tables[2][2 * (top[2] + k) + 1] : 0;
          re *= tables[axis][(axis == 2 ? 2 : 1) * (top[axis] + k)];
        }
        to = 2 * (int) (to + entry / stored.size() * folded.size());
        // The matrix's column for the real part, then that for the imaginary part.
        double[][] columns = {
          {re, im}, signs == 0 ? new double[] {-im, re} : new double[] {im, -re}
        };
        for (int i = 0; counts && i < 2 * parts; i++) {
          expectedSpectrum[to + i % 2] +=
              columns[i / 2][i % 2] * coefficients[parts * entry + i / 2];
          expectedCoefficients[parts * entry + i / 2] +=
              columns[i / 2][i % 2] * spectrum[to + i % 2];
        }
      }
    }
    LinearMap fold = resources.add(device.planFold(scalar, folding));
    Buffer toSpectrum = output(scalar, spectrum.length);
    fold.forward(buffer(scalar, coefficients), toSpectrum);
    assertHolds(toSpectrum, expectedSpectrum, "folded");
    Buffer toCoefficients = output(scalar, coefficients.length);
    fold.adjoint(buffer(scalar, spectrum), toCoefficients);
    assertHolds(toCoefficients, expectedCoefficients, "unfolded");
  }
}
