package org.offgrid.spark.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.offgrid.io.ArrayFiles;
import org.offgrid.io.NumericArray;
import org.offgrid.nfft.Nfft;
import org.offgrid.spark.LocalSession;
import org.offgrid.spark.Samples;
import org.offgrid.testing.Data;
import org.offgrid.testing.DirectSums;

class CommandTest extends LocalSession {
  private static final int[] MODES = {6, 5};
  private static final Samples SAMPLES = new Samples(2, 2000);

  @TempDir static Path folder;

  private record Run(int status, String out, String err) {}

  @BeforeAll
  static void saveInputs() throws IOException {
    Dataset<Row> table = SAMPLES.table(spark, 3);
    table.write().parquet(folder + "/my data");
    table.selectExpr("x", "nullif(id, 1500) AS y").write().parquet(folder + "/gap");
    Files.writeString(folder.resolve("text.parquet"), "x,y\n1,2\n3,4\n5,6\n");
    ArrayFiles.write(
        folder.resolve("real.npy"), NumericArray.real(new double[] {0, 0, 0, 2}, 2, 2));
  }

  @Test
  void theAdjointTakesTheOptionsOfTheOrdinaryCommand() throws IOException {
    Run run =
        run(
            "adjoint --points @my~data:x,6 --values @my~data:re,im --weights w --modes 6,5 --sign +1 --period 3pi --mode-order fft --tol 1e-12");
    assertThat(run.status).as(run.err).isZero();
    double[] result =
        ArrayFiles.read(Files.writeString(folder.resolve("out.csv"), run.out)).doubles();
    assertThat(
            Data.error(
                result,
                DirectSums.adjoint(
                    MODES, SAMPLES.points, SAMPLES.weighted(), 1, 3 * Math.PI, true)))
        .isLessThan(1e-12);
  }

  @Test
  void theForwardWritesTheTableWithTwoMoreColumns() {
    Run run = run("forward --points @my~data:x,y --coefficients @real.npy --out @new~table");
    assertThat(run.status).as(run.err).isZero();
    Dataset<Row> result = spark.read().parquet(folder + "/new table");
    assertThat(result.columns())
        .containsExactly("id", "re", "im", "w", "x", "y", "forward_re", "forward_im");
    assertThat(result.where("hypot(forward_re - 2, forward_im) < 1e-8").count()).isEqualTo(2000);
  }

  @Test
  void theInverseWritesItsResultWhetherOrNotItConverges() throws IOException {
    String inverse =
        "inverse --points @my~data:x,y --values re,im --weights w --tikhonov 3 --modes 6,5";
    Run run = run(inverse + " --out @F.npy");
    assertThat(run.status).as(run.err).isZero();
    NumericArray result = ArrayFiles.read(folder.resolve("F.npy"));
    assertThat(result.shape()).isEqualTo(MODES);
    assertThat(Data.error(result.doubles(), SAMPLES.solve(Nfft.modes(MODES), 3).coefficients()))
        .isLessThan(1e-9);

    Run early = run(inverse + " --max-iterations 1 --out @early.npy");
    assertThat(early.status).isEqualTo(3);
    assertThat(early.err).contains("not converged: 1 iterations");
    assertThat(folder.resolve("early.npy")).isNotEmptyFile();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          adjoint --points @none:x --values re --modes 4                        | none: no such file
          adjoint --points @text.parquet:x --values y --modes 4                 | not a Parquet file
          adjoint --points @gap:x --values y --modes 4 --out @G.npy             | /gap/part-00002
          adjoint --points @gap:x --values @my~data:re --modes 4                | the table of --points
          adjoint --points @gap:x --values 3 --modes 4                          | no column '3'
          adjoint --points @gap --values x --modes 4                            | the points are 2-D
          adjoint --points @gap:x --values x --modes 0                          | at least 1
          adjoint --points @gap:x --values x --modes 4 --period soon            | 2pi
          adjoint --points @gap:x --values x --modes 4 --out @none/G.npy        | cannot be written
          adjoint --points @gap:x --values x --modes 4 --out @G.xyz             | unknown output format
          adjoint --points @gap:x --values x --modes 4 --out @gap/G.npy         | would change the input
          inverse --points @gap:x --values x --modes 4 --tikhonov -1            | not negative
          inverse --points @gap:x --modes 4                                     | --values
          forward --points @gap:x,y --coefficients @real.npy --out @f           | 'y' must be finite, but is null
          forward --points @gap:x,x --coefficients @real.npy --out @my~data     | exists already
          forward --points @gap:x,x --coefficients @real.npy --out @gap/f       | would change the input
          forward --points @gap:x,x --coefficients @real.npy --out @none/f      | cannot be written
          forward --points @gap:x,x --coefficients @none.npy --out @f           | none.npy: no such file
          """)
  void badInputGivesOneLineAndChangesNoFile(String command, String cause) throws IOException {
    List<Path> before = files();
    Run run = run(command);
    assertThat(run.err).startsWith("offgrid-spark: error: ").contains(cause).hasLineCount(1);
    assertThat(run.status).as(run.err).isEqualTo(2);
    assertThat(files()).isEqualTo(before);
  }

  @Test
  void aColumnsNameCannotSteerTheTerminal() {
    spark.range(3).toDF("x\u001b[2J\u202e").write().parquet(folder + "/sly");
    Run run = run("adjoint --points @sly:1 --values y --modes 4");
    assertThat(run.status).isEqualTo(2);
    assertThat(run.err).contains("x?[2J?").doesNotContain("\u001b", "\u202e");
  }

  /** Scripts rely on every option that a release had. */
  @ParameterizedTest
  @CsvSource({
    "forward, --coefficients --columns",
    "adjoint, --values --modes --weights",
    "inverse, --values --modes --weights --tikhonov --max-iterations"
  })
  void noOptionGoes(String command, String own) {
    String shared =
        " --points --period --sign --mode-order --tol --master --conf --threads --verbose --out --help";
    assertThat(run(command + " --help").out.split("[^-\\w]+", -1))
        .contains((own + shared).split(" ", -1));
  }

  @ParameterizedTest
  @ValueSource(strings = {"adjoint", "forward", "inverse"})
  void eachCommandHasHelp(String command) {
    Run run = run(command + " --help");
    assertThat(run.status).isZero();
    assertThat(run.out).contains("--master", "Example:");
  }

  private static List<Path> files() throws IOException {
    try (Stream<Path> all = Files.walk(folder)) {
      return all.sorted().toList();
    }
  }

  /** In the command, @ stands for the folder and ~ for a blank within a word. */
  private static Run run(String command) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    String[] words =
        Stream.of(command.split(" "))
            .map(word -> word.replace("~", " ").replace("@", folder + "/"))
            .toArray(String[]::new);
    int status =
        Main.run(new PrintStream(out, true, UTF_8), new PrintStream(err, true, UTF_8), words);
    return new Run(status, out.toString(UTF_8), err.toString(UTF_8));
  }
}
