package org.offgrid.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.offgrid.Engine;
import org.offgrid.cli.common.ExitStatus;
import org.offgrid.io.ArrayFiles;
import org.offgrid.io.EbsdPhase;
import org.offgrid.io.EbsdScan;
import org.offgrid.io.IcgemFiles;
import org.offgrid.io.MeshFile;
import org.offgrid.io.NumericArray;
import org.offgrid.io.internal.Chunks;
import org.offgrid.io.internal.Slices;
import org.offgrid.pde.Ordering;

/** Each reader, with the inputs that it is tried on. */
final class FuzzFormats {
  /** Reads a file; the choices, such as of columns, come from the seed. */
  @FunctionalInterface
  interface Reading {
    void read(Path file, FuzzMutations choices) throws IOException;
  }

  /** A round tries so many inputs, each saved under the file name. */
  record Format(String file, int inputs, Function<FuzzMutations, String> input, Reading reading) {}

  private final Path folder;
  private final Consumer<String> messages;
  private final Engine engine = Engine.cpu();

  /** All files are kept in the folder, and each line of standard error goes to the consumer. */
  FuzzFormats(Path folder, Consumer<String> messages) {
    this.folder = folder;
    this.messages = messages;
  }

  List<Format> all() throws IOException {
    EbsdFiles.save(folder);
    Files.writeString(folder.resolve("x.csv"), "0,0\n1,1\n");
    Files.writeString(folder.resolve("input.run"), FuzzSamples.JOB);
    Files.write(folder.resolve("input.cfl"), new byte[48]);
    Files.writeString(folder.resolve("input-data.hdr"), FuzzSamples.CFL_HEADERS.get(0));
    List<String> ctf = List.of(Files.readString(folder.resolve("scan.ctf")));
    List<String> maps = withReal(FuzzSamples.maps(), ".fits");
    List<String> jobs = FuzzSamples.jobFiles(surroundings(System.out, System.err));
    String checkpoint;
    try (InputStream in = getClass().getResourceAsStream("/org/offgrid/pde/ordering-v1.ckpt")) {
      checkpoint = new String(in.readAllBytes(), ISO_8859_1);
    }
    return List.of(
        new Format("input.csv", 400, from(FuzzSamples.TABLES, ".csv", ".dat"), FuzzFormats::array),
        new Format("input.npy", 200, FuzzSamples::npy, FuzzFormats::array),
        new Format("input-sliced.npy", 150, FuzzSamples::npy, FuzzFormats::slices),
        new Format(
            "input.hdr",
            100,
            from(FuzzSamples.CFL_HEADERS),
            (file, any) -> finite(ArrayFiles.read(file))),
        new Format(
            "input-data.cfl",
            30,
            from(List.of("?".repeat(48))),
            (file, any) -> finite(ArrayFiles.read(file))),
        new Format("input.gfc", 200, from(FuzzSamples.GRAVITY, ".gfc"), FuzzFormats::gravity),
        new Format("input.ctf", 150, from(ctf, ".ctf"), FuzzFormats::scan),
        new Format("input.ang", 150, from(FuzzSamples.ANG, ".ang"), FuzzFormats::scan),
        new Format("input.obj", 150, from(FuzzSamples.OBJ), FuzzFormats::mesh),
        new Format("input.stl", 150, from(FuzzSamples.STL), FuzzFormats::mesh),
        new Format(
            "input.fits",
            200,
            damage ->
                damage.oneIn(4)
                    ? damage.any(damage.pick(maps))
                    : FuzzSamples.cards(damage, damage.pick(maps)),
            (file, choices) ->
                finite(HealpixFile.read(new InputFile(file, columns(choices))).values())),
        new Format(
            "input.ckpt",
            100,
            damage -> {
              String file =
                  damage.oneIn(3)
                      ? damage.any(checkpoint)
                      : damage.field(checkpoint, 4 * damage.below(26));
              return damage.oneIn(5) ? file : FuzzSamples.sealed(file);
            },
            (file, any) -> Ordering.resume(engine, file).close()),
        new Format(
            "input.jobs",
            20,
            damage -> jobs(damage, damage.pick(jobs)),
            (file, any) -> dryRun("input.jobs")),
        new Format(
            "input.run.log.jsonl",
            30,
            damage -> words(damage, FuzzSamples.log(damage)),
            (file, any) -> dryRun("input.run")));
  }

  private static Function<FuzzMutations, String> from(List<String> samples, String... endings)
      throws IOException {
    List<String> all = withReal(samples, endings);
    return damage -> damage.any(damage.pick(all));
  }

  /** Adds the third-party samples, if their folder is given. */
  private static List<String> withReal(List<String> samples, String... endings) throws IOException {
    List<String> all = new ArrayList<>(samples);
    String real = System.getProperty("offgrid.samples", "");
    if (!real.isEmpty()) {
      try (Stream<Path> files = Files.list(Path.of(real))) {
        for (Path file : files.sorted().toList()) {
          if (Stream.of(endings).anyMatch(file.toString()::endsWith)) {
            all.add(Files.readString(file, ISO_8859_1));
          }
        }
      }
    }
    return all;
  }

  /** A bad line does not end these files, so one input can try many. */
  private static String words(FuzzMutations damage, String file) {
    String changed = file;
    for (int left = damage.below(12); left > 0; left--) {
      changed = damage.word(changed);
    }
    return damage.any(changed);
  }

  /** Without separators, no name leads further than to the folder's parent, which is ours too. */
  private static String jobs(FuzzMutations damage, String file) {
    return words(damage, file).replace('/', '_').replace(File.separatorChar, '_');
  }

  private static List<String> columns(FuzzMutations choices) {
    return choices.oneIn(3) ? List.of(choices.pickWord("1 2 2,1 x y,x").split(",", -1)) : List.of();
  }

  private static void array(Path file, FuzzMutations choices) throws IOException {
    finite(
        ArrayFiles.read(file, choices.oneIn(8) ? 1 : 0, columns(choices).toArray(String[]::new)));
  }

  private static void slices(Path file, FuzzMutations choices) throws IOException {
    try (Slices slices = Chunks.FILES.openNpy(file, columns(choices))) {
      long[] shape = slices.shape();
      if (shape.length <= 2) {
        long width = shape.length == 2 ? shape[1] : 1;
        long row = shape[0] / 2;
        long column = width / 2;
        finite(
            slices.slice(
                row, (int) Math.min(3, shape[0] - row), column, (int) Math.min(2, width - column)));
      }
      finite(slices.all());
    }
  }

  private static void gravity(Path file, FuzzMutations choices) throws IOException {
    finite(
        choices.oneIn(2) ? IcgemFiles.read(file) : IcgemFiles.read(file, LocalDate.of(2010, 6, 1)));
  }

  private static void scan(Path file, FuzzMutations unused) throws IOException {
    for (EbsdPhase phase : EbsdScan.read(file).phases()) {
      Stream.of(phase.bunge()).map(NumericArray::real).forEach(FuzzFormats::finite);
    }
  }

  private static void mesh(Path file, FuzzMutations unused) throws IOException {
    MeshFile mesh = MeshFile.read(file);
    Stream.of(mesh.vertices()).map(NumericArray::real).forEach(FuzzFormats::finite);
    int count = mesh.vertices()[0].length;
    if (!IntStream.of(mesh.triangles()).allMatch(corner -> 0 <= corner && corner < count)) {
      throw new AssertionError("a triangle has a corner that is no vertex");
    }
  }

  private static void finite(NumericArray result) {
    if (!Numbers.allFinite(result)) {
      throw new AssertionError("the result is not finite");
    }
  }

  /** A job file counts as refused if none of its lines is accepted. */
  private void dryRun(String jobFile) throws IOException {
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    int status = Main.run(surroundings(out, err), "batch", jobFile, "--dry-run");
    String text = err.toString(UTF_8);
    text.lines().forEach(messages);
    if (status == ExitStatus.BAD_INPUT && out.size() == 0) {
      throw new IOException(text.lines().findFirst().orElse(""));
    }
    if (status != ExitStatus.DONE && status != ExitStatus.BAD_INPUT) {
      throw new AssertionError("the exit status is " + status);
    }
  }

  private Surroundings surroundings(OutputStream out, OutputStream err) {
    return new Surroundings(out, new PrintStream(err, true, UTF_8), folder, false, 0);
  }
}
