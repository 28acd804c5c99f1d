package org.offgrid.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class TableReadingTest {
  private static final String ROWS = "1.5,-2\n0.001,40\n3,0.25\n";
  private static final double[] NUMBERS = {1.5, -2, 0.001, 40, 3, 0.25};

  @TempDir Path folder;

  private Path file(String text) throws IOException {
    return Files.writeString(folder.resolve("table.csv"), text, UTF_8);
  }

  private double[] read(String text, String... columns) throws IOException {
    return ArrayFiles.read(file(text), 0, columns).doubles();
  }

  static Stream<Arguments> spellings() {
    String spaced = ROWS.replace(',', ' ');
    String german = ROWS.replace(',', ';').replace('.', ',');
    return Stream.of(
        arguments("plain", ROWS),
        arguments("no last line end", ROWS.strip()),
        arguments("header", "x,y\n" + ROWS),
        arguments("header and units", "x,y\nm,m\n" + ROWS),
        arguments("units with a dash", "x,y\n-,m\n" + ROWS),
        arguments("names that start with digits", "2theta,counts\n" + ROWS),
        arguments("title", "Glacier survey\n" + ROWS),
        arguments("title with a comma", "Glacier survey, north face\n" + ROWS),
        arguments("title and header", "Survey of 12 May, 2024\n\nx,y\n" + ROWS),
        arguments("title that starts with a year", "2024 survey\nx,y\n" + ROWS),
        arguments("padded title", "Survey,\n,\nx,y\n" + ROWS),
        arguments("settings above the header", "Rate,100\nGain,2\nx,y\n" + ROWS),
        arguments("title with a year over spaces", "Glacier survey 2024\n" + spaced),
        arguments("header with spaces over spaces", "x (m) y (m)\n" + spaced),
        arguments("comments", "# a, b, c\n1.5,-2\n  # 7,8\n0.001,40 # why\n% no\n3,0.25\n#"),
        arguments("blank lines", "\n\n1.5,-2\n \t\n0.001,40\n\n3,0.25\n\n"),
        arguments("byte-order mark", "\uFEFF" + ROWS),
        arguments("CRLF", ROWS.replace("\n", "\r\n")),
        arguments("CR", ROWS.replace('\n', '\r')),
        arguments("DOS end mark", ROWS + "\32"),
        arguments("tabs", ROWS.replace(',', '\t')),
        arguments("tabs that align", "1.5\t\t-2\n0.001\t40\n3\t\t0.25\n"),
        arguments("spaces", "  1.5    -2\n  0.001  40  \n  3 \t 0.25\n"),
        arguments("commas and spaces", ROWS.replace(",", " , ")),
        arguments("bars", ROWS.replace(',', '|')),
        arguments("semicolons", ROWS.replace(',', ';')),
        arguments("semicolons with decimal commas", "x;y\n" + german),
        arguments("Excel's separator line", "sep=;\n" + german),
        arguments("tabs with decimal commas", german.replace(';', '\t')),
        arguments("spaces with decimal commas", german.replace(';', ' ')),
        arguments("quotes", "\"x, east\",\"y\"\n\"1.5\",\"-2\"\n\"0.001\",40\n3,\" 0.25\"\n"),
        arguments("quoted decimal commas", "\"1,5\",-2\n\"0,001\",40\n3,\"0,25\"\n"),
        arguments("Fortran", "1.5D0 -2.\n1.0D-3 4.0d+01\n+3 .25E0\n"),
        arguments("typeset minus", "1.5,\u22122\n1e\u22123,40\u00A0\n3,0.25\n"),
        arguments("trailing separators", ROWS.replace("\n", ",,\n") + ",,,\n"));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("spellings")
  void everySpellingGivesTheSameTable(String name, String text) throws IOException {
    NumericArray table = ArrayFiles.read(file(text));
    assertThat(table.shape()).as(name).containsExactly(3, 2);
    assertThat(table.isComplex()).isFalse();
    assertThat(table.doubles()).containsExactly(NUMBERS);
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE", "windows-1252"})
  void theEncodingIsRecognisedWithAndWithoutAMark(String name) throws IOException {
    Charset charset = Charset.forName(name);
    for (String mark : new String[] {"", name.startsWith("UTF") ? "\uFEFF" : ""}) {
      Path file = Files.writeString(folder.resolve("t.txt"), mark + "x,Höhe\r\n" + ROWS, charset);
      assertThat(ArrayFiles.read(file, 0, "Höhe", "x").doubles())
          .containsExactly(-2, 1.5, 40, 0.001, 0.25, 3);
    }
  }

  static Stream<Arguments> faults() {
    return Stream.of(
        arguments("1,2\n3\n5,6\n", 2, "has 1 cell, but the table has 2 columns"),
        arguments("x,y\n\n1,2\n3,4,5\n5,6\n", 4, "has 3 cells"),
        arguments("1\n3,4\n5,6.5\n", 1, "--skip-rows 1"),
        arguments("1,2\r\n3,\r\n5,6\r\n", 2, "column 2: the cell is empty"),
        arguments(",2\n3,4\n5,6\n", 1, "column 1: the cell is empty"),
        arguments("1\t2\t3\n4\t\t6\n", 2, "column 2: the cell is empty"),
        arguments("1,2\n,\n5,6\n", 2, "every cell is empty"),
        arguments("x,y\n,\n1,2\n5,6\n", 2, "every cell is empty"),
        arguments("1.O,2\n3,4\n", 1, "\"1.O\" is not a number"),
        arguments("oops,2\n3,4\n5,6\n", 1, "\"oops\" is not a number"),
        arguments("x,y\noops,2\n3,4\n", 2, "\"oops\" is not a number"),
        arguments("\uFF10.\uFF15\n2\n3\n", 1, "is not a number"),
        arguments("\"\"\n2\n3\n", 1, "every cell is empty"),
        arguments("v\n\"\"\n2\n3\n", 2, "every cell is empty"),
        arguments("1.5abc\n2\n3\n", 1, "\"1.5abc\" is not a number"),
        arguments("1,2\n3,4\nTotal,6\n", 3, "\"Total\" is not a number"),
        arguments("1,2\nx,y\n3,4\n", 2, "\"x\" is not a number"),
        arguments("NaN,NaN\n3,4\n", 1, "not a finite number"),
        arguments("v\nNA\n3\n", 2, "not a finite number"),
        arguments("1\n-inf\n", 2, "not a finite number"),
        arguments("1,2\n#N/A,4\n", 2, "not a finite number"),
        arguments("1\n1e999\n", 2, "too large"),
        arguments("1\n2d\n", 2, "not a number"),
        arguments("1\n2f\n", 2, "not a number"),
        arguments("1\n0x1p3\n", 2, "not a number"),
        arguments("1\n(2.5)\n", 2, "not a number"),
        arguments("1\n50%\n", 2, "not a number"),
        arguments("1,2\n\"3,4\n5,6\n", 2, "quotation mark"),
        arguments("7\t1,234\n8\t5,678\n", 1, "write 1.234 or 1234"),
        arguments("7,\"1,234\"\n8,9\n", 1, "write 1.234 or 1234"),
        arguments("1,5;2\n1.234;3\n", 2, "line 1 has \"1,5\""),
        arguments("1;2\n1.234,5;3\n", 2, "thousands separators"),
        arguments("1;2\n1 234;3\n", 2, "thousands separators"),
        arguments("1,5\n2,05\n", 1, "ambiguous"),
        arguments("height\n1,5\n2,25\n", 2, "ambiguous"),
        arguments("x,y\n1,5,2,5\n3,5,4,5\n", 1, "the header has 2 names, but the rows have 4"),
        arguments(",x,y\n0,1.5,2\n1,3,4\n", 2, "row numbers"),
        arguments("\"x\" \"y\"\n\"1\" 1.5 2\n\"2\" 3 4\n", 2, "row numbers"),
        arguments("1,2\n3,4\0\0\n", 2, "binary data"),
        arguments("", 0, "holds no numbers"),
        arguments("x,y\n", 0, "no row of numbers"),
        arguments("PK\3\4", 0, "workbook"));
  }

  @ParameterizedTest(name = "{index}: {2}")
  @MethodSource("faults")
  void aFaultIsRefusedWithItsLine(String text, int line, String reason) throws IOException {
    Path file = file(text);
    assertThatThrownBy(() -> ArrayFiles.read(file))
        .isInstanceOfSatisfying(
            FileFormatException.class,
            e -> {
              assertThat(e.reason()).contains(reason);
              assertThat(e.line()).isEqualTo(line);
              assertThat(e.file()).isEqualTo(file.toString());
              assertThat(e).hasMessageStartingWith(file + (line > 0 ? ", line " + line : ":"));
            });
  }

  @Test
  void aFaultFarBelowTheFirstLinesIsFoundToo() {
    assertThatThrownBy(() -> read("1.5,2\r\n".repeat(50_000) + "1.5\r\n"))
        .hasMessageContaining("line 50001");
  }

  @Test
  void commasAreSettledByTheRestOfTheTable() throws IOException {
    assertThat(read("1,234;5,678\n")).containsExactly(1.234, 5.678);
    assertThat(read("1,234\t0,500\n", "1")).containsExactly(1.234);
    assertThat(read("1,5\n2,25\n")).containsExactly(1, 5, 2, 25);
    assertThat(read("Two columns of counts\n1,5\n2,25\n")).containsExactly(1, 5, 2, 25);
    assertThat(read("height\n1,5\n2,05\n", "1", "2")).containsExactly(1, 5, 2, 5);
    assertThat(read("height\n1,5;\n2,05;\n")).containsExactly(1.5, 2.05);
    assertThatThrownBy(() -> read("1.234;2,5\n", "1")).hasMessageContaining("ambiguous");
  }

  @Test
  void columnsArePickedByNumberOrNameAndTheOthersMayHoldAnything() throws IOException {
    String text = "site,X,when,y,note\nPlot 7,1.5,2024-01-02 10:00,2,\n\"B, #2\",3,,4,NaN\n";
    assertThat(read(text, "4", "2")).containsExactly(2, 1.5, 4, 3);
    assertThat(read(text, "x", "y")).containsExactly(1.5, 2, 3, 4);
    assertThat(read("A north 1.5\nB south 2.5\n", "3")).containsExactly(1.5, 2.5);
    assertThat(read("# made today\n# x y\n1 2\n3 4\n", "y")).containsExactly(2, 4);
    assertThat(read("x (m)\ty (m)\n1\t2\n", "y (m)")).containsExactly(2);
    assertThat(read(",x,y\n0,1.5,2\n1,3,4\n", "x", "y")).containsExactly(1.5, 2, 3, 4);
  }

  @Test
  void aLabelledFirstRowWithoutItsNumbersIsNotTakenForAHeader() {
    assertThatThrownBy(() -> read("site,x,y\nA,,\nB,1,2\nC,3,4\n", "x", "y"))
        .hasMessageContaining("line 2: column 2: the cell is empty");
  }

  @Test
  void aMissingColumnIsNamed() {
    assertThatThrownBy(() -> read("x,y\n" + ROWS, "z")).hasMessageContaining("\"x\", \"y\"");
    assertThatThrownBy(() -> read("x,x\n" + ROWS, "x")).hasMessageContaining("2 columns named");
    assertThatThrownBy(() -> read(ROWS, "x")).hasMessageContaining("no header");
    assertThatThrownBy(() -> read(ROWS, "0")).hasMessageContaining("numbered from 1 to 2");
    assertThatThrownBy(() -> read(ROWS, "3")).hasMessageContaining("no column 3");
  }

  @Test
  void complexCellsAreReadInEverySpelling() throws IOException {
    NumericArray table =
        ArrayFiles.read(file("7\n8\n1+2i\n (1e-1-2.5e+1j)\n-3j\n1 - 2im\n1+-2I\n4\n"));
    assertThat(table.isComplex()).isTrue();
    assertThat(table.shape()).containsExactly(8, 1);
    assertThat(table.doubles())
        .containsExactly(7, 0, 8, 0, 1, 2, 0.1, -25, 0, -3, 1, -2, 1, -2, 4, 0);
    assertThat(read("1,5+2,5i;3\n")).containsExactly(1.5, 2.5, 3, 0);
  }

  @Test
  void aLateComplexCellWidensAllEarlierOnes() throws IOException {
    double[] numbers = read("3\n".repeat(40_000) + "1+2i\n");
    assertThat(numbers).hasSize(80_002).endsWith(3, 0, 1, 2);
    for (int i = 0; i < 80_000; i++) {
      assertThat(numbers[i]).isEqualTo(i % 2 == 0 ? 3.0 : 0.0);
    }
  }

  @Test
  void numbersAreRoundedAsTheJdkRoundsThem() throws IOException {
    Random random = new Random(1);
    double[] expected = new double[50_000];
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < expected.length; i++) {
      double value = random.nextGaussian() * Math.pow(10, random.nextInt(60) - 30);
      BigDecimal decimal = new BigDecimal(value, new MathContext(1 + random.nextInt(22)));
      String cell = random.nextBoolean() ? decimal.toString() : decimal.toPlainString();
      expected[i] = Double.parseDouble(cell);
      text.append(cell).append('\n');
    }
    assertThat(read(text.toString())).isEqualTo(expected);
  }

  @Test
  void aLineOfCountsIsRefusedUntilItIsSkipped() throws IOException {
    Path file = file("3\t30\t16\n" + "1.5\t2.5\t1300\n".repeat(30));
    assertThatThrownBy(() -> ArrayFiles.read(file, 0, "3"))
        .hasMessageContainingAll("line 1", "counts", "--skip-rows 1");
    assertThat(ArrayFiles.read(file, 1, "3").doubles()).hasSize(30).containsOnly(1300);
    assertThatThrownBy(() -> ArrayFiles.read(file, 40)).hasMessageContaining("ends within");
  }

  @Test
  void damagedTablesGiveAResultOrARefusal() throws IOException {
    Random random = new Random(2);
    String alphabet = "0123456789.,;\t \"#%+-eDij()xé|\n\r";
    int refused = 0;
    for (int trial = 0; trial < 2000; trial++) {
      StringBuilder text = new StringBuilder(trial % 2 == 0 ? "Title\nx,y\n" + ROWS : "1 2\n");
      for (int edit = random.nextInt(8); edit >= 0; edit--) {
        int at = random.nextInt(text.length());
        text.replace(
            at, at + random.nextInt(2), "" + alphabet.charAt(random.nextInt(alphabet.length())));
      }
      try {
        assertThat(read(text.toString())).as(text.toString()).isNotEmpty();
      } catch (FileFormatException e) {
        refused++;
      }
    }
    assertThat(refused).isBetween(1, 1999);
  }

  @Test
  void realFilesFromTheFieldAreRead() throws IOException {
    String samples = System.getProperty("offgrid.samples");
    assumeTrue(samples != null, "needs -Doffgrid.samples=DIR");
    Path glacier = Path.of(samples, "glacier.dat");
    assertThatThrownBy(() -> ArrayFiles.read(glacier)).hasMessageContaining("--skip-rows 1");
    assertThat(ArrayFiles.read(glacier, 1).doubles())
        .hasSize(3 * 8345)
        .startsWith(13.966, 3.319, 1300);
    assertThat(ArrayFiles.read(Path.of(samples, "norisring.csv"), 0, "y_m").doubles())
        .startsWith(-0.660119);
    assertThat(ArrayFiles.read(Path.of(samples, "starshade-ni2.csv")).doubles())
        .startsWith(0.001625, 1);
  }
}
