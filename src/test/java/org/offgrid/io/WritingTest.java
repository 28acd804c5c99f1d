package org.offgrid.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.Locale;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WritingTest {
  @TempDir Path folder;

  private String written(String name, NumericArray array) throws IOException {
    ArrayFiles.write(folder.resolve(name), array);
    return Files.readString(folder.resolve(name), ISO_8859_1);
  }

  @Test
  void npyBytesAreThoseThatNumPyWrites() throws IOException {
    String dictionary = "{'descr': '<c8', 'fortran_order': False, 'shape': (1,), }";
    assertThat(written("a.Npy", NumericArray.complex(new float[] {1, -2.5f})))
        .isEqualTo(
            "\u0093NUMPY\1\0v\0"
                + "%-117s\n".formatted(dictionary)
                + new String(HexFormat.of().parseHex("0000803f000020c0"), ISO_8859_1));
  }

  @Test
  void textIsTheSameInAnyLocale() throws IOException {
    double[] numbers = {1.5, -2e-9, 1234.5, -0.0};
    Locale before = Locale.getDefault();
    Locale.setDefault(Locale.GERMANY);
    try {
      assertThat(written("a.CSV", NumericArray.complex(numbers)))
          .isEqualTo("1.5,-2.0E-9\n1234.5,-0.0\n");
      assertThat(written("a.tsv", NumericArray.real(numbers, 2, 2)))
          .isEqualTo("1.5\t-2.0E-9\n1234.5\t-0.0\n");
      assertThat(written("a.txt", NumericArray.complex(numbers, 1, 2)))
          .isEqualTo("1.5-2.0E-9j 1234.5-0.0j\n");
      assertThat(written("a.dat", NumericArray.real(new float[] {0.1f, 2})))
          .isEqualTo("0.1\n2.0\n");
    } finally {
      Locale.setDefault(before);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"a.npy", "a.csv", "a.tsv", "a.txt"})
  void everyDoubleReadsBackToTheSameBits(String name) throws IOException {
    double[] numbers =
        new Random(3)
            .longs()
            .mapToDouble(Double::longBitsToDouble)
            .filter(Double::isFinite)
            .limit(36_000)
            .toArray();
    double[] edges = {-0.0, 0.0, Double.MIN_VALUE, -Double.MAX_VALUE, 2e-3, Math.nextUp(1.0)};
    System.arraycopy(edges, 0, numbers, 0, edges.length);
    for (NumericArray array :
        new NumericArray[] {
          NumericArray.real(numbers, 12_000, 3), NumericArray.complex(numbers, 6000, 3)
        }) {
      ArrayFiles.write(folder.resolve(name), array);
      NumericArray back = ArrayFiles.read(folder.resolve(name));
      assertThat(back).hasToString(array.toString());
      assertThat(back.doubles()).isEqualTo(numbers);
    }
  }

  @Test
  void anUnknownExtensionIsRefusedAndNothingIsWritten() {
    assertThatThrownBy(() -> written("a.mat", NumericArray.real(new double[1])))
        .hasMessageContaining("unknown output format");
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void anArrayMustFillItsShape() {
    assertThatThrownBy(() -> NumericArray.complex(new double[6], 2, 3))
        .hasMessage("6 numbers do not make a complex array of shape (2, 3)");
    assertThatThrownBy(() -> NumericArray.complex(new double[3]))
        .isInstanceOf(IllegalArgumentException.class);
    assertThatThrownBy(() -> NumericArray.real(new double[6], -2, -3))
        .isInstanceOf(IllegalArgumentException.class);
    assertThat(NumericArray.real(new float[] {1, 2, 3, 4, 5, 6}, 3, 2).columns())
        .isDeepEqualTo(new double[][] {{1, 3, 5}, {2, 4, 6}});
  }
}
