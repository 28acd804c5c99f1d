package org.offgrid.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.offgrid.cli.common.ExitStatus;
import org.offgrid.cli.plot.OrderingFigure;
import org.offgrid.io.NumericArray;
import org.offgrid.pde.Ordering;
import org.offgrid.pde.OrderingDivergedException;
import org.offgrid.pde.OrderingParticles;
import org.offgrid.pde.OrderingRelaxation;
import org.offgrid.pde.OrderingSearch;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "order",
    description = {
      "Arrange repelling particles on a sphere, with a low Coulomb energy.",
      "A density crystallises, and its peaks are relaxed as charges. The result is a row of x, y, z on the unit sphere for each. Give one of --radius, --particles, --resume and --points. --tol (default 1e-6) bounds the remaining forces, relative to that between neighbours."
    },
    footer = {
      "  offgrid order --radius 8 --time 100 --out particles.csv --plot particles.png",
      "  offgrid order --particles 12 --tries 3 --time 100 --out twelve.csv",
      "  offgrid order --radius 8 --time 50 --checkpoint run.ckpt --out early.csv",
      "  offgrid order --resume run.ckpt --time 100 --out late.csv"
    })
@SuppressWarnings("NullAway.Init") // picocli sets the specification.
final class OrderCommand extends ReadingJob {
  private static final double DEFAULT_TIME = 1000;
  private static final List<String> MODEL =
      List.of("--epsilon", "--density", "--step", "--degree", "--seed");
  private static final List<String> STARTS = List.of("--start", "--nuclei", "--coefficients");
  private static final List<String> ONE_RUN =
      List.of("--checkpoint", "--checkpoint-every", "--field");

  @Spec CommandSpec spec;

  @Option(
      names = "--radius",
      paramLabel = "R",
      order = 0,
      converter = Converters.Length.class,
      description = "Make one run on this radius, which gives about 0.276 R^2 particles.")
  @Nullable Double radius;

  @Option(
      names = "--particles",
      paramLabel = "N",
      order = 1,
      converter = Converters.Positive.class,
      description =
          "Search over radii and seeds for this many. If no try has them, particles are added to the nearest or taken from it.")
  @Nullable Integer particles;

  @Option(
      names = "--resume",
      paramLabel = "FILE",
      order = 2,
      description = "Go on from a checkpoint.")
  @Nullable Path resume;

  @Option(
      names = "--points",
      paramLabel = "FILE",
      order = 3,
      description = "Only relax these particles: " + SphereInputs.POINTS)
  @Nullable InputFile points;

  @Option(
      names = "--time",
      paramLabel = "T",
      order = 10,
      converter = Converters.Factor.class,
      description = "When the run ends. Default: 1000, or what the checkpoint says.")
  @Nullable Double time;

  @Option(
      names = "--tries",
      paramLabel = "N",
      order = 19,
      converter = Converters.Positive.class,
      description = "The runs that --particles makes. Default: 20.")
  int tries = 20;

  @Option(
      names = "--max-iterations",
      paramLabel = "N",
      order = 23,
      converter = Converters.NotNegative.class,
      description = "Of the relaxation; 0 leaves the particles where they are. Default: 10000.")
  int maxIterations = 10_000;

  @Option(
      names = {"--neighbors", "--neighbours"},
      paramLabel = "FILE",
      order = 24,
      description = "Also write each particle's number of neighbours.")
  @Nullable Path neighbours;

  @Option(
      names = "--field",
      paramLabel = "FILE",
      order = 25,
      description = "Also write the final density's spherical harmonic coefficients.")
  @Nullable Path field;

  @Mixin OrderSettings settings = new OrderSettings();
  @Mixin OrderCheckpoints checkpoints = new OrderCheckpoints();
  @Mixin SphereInputs reader = new SphereInputs();

  @Override
  int run(Context context, Inputs inputs) throws IOException {
    checkOptions();
    Path folder = context.surroundings().folder();
    Path resumed = resume == null ? null : folder.resolve(resume);
    Path checkpoint = checkpoints.target(folder, resumed);
    checkFiles(context, resumed);
    Messages messages = context.messages();
    OrderingRelaxation relaxation =
        new OrderingRelaxation().maxIterations(maxIterations).progress(messages);
    if (tolerance != null) {
      relaxation.tolerance(tolerance);
    }
    if (threads != null) {
      relaxation.threads(threads);
    }
    OrderingParticles found;
    if (particles != null) {
      found = search(context, particles, relaxation);
    } else {
      double[][] start =
          points != null
              ? reader.points(context, inputs, points).angles()
              : crystallise(context, inputs, resumed, checkpoint);
      found = messages.timed("relaxing", () -> relaxation.relax(context.engine(), start));
    }
    double[][] positions = found.points();
    double[] rows = new double[3 * found.size()];
    Arrays.setAll(rows, i -> positions[i % 3][i / 3]);
    context
        .outputs()
        .inRows()
        .write(NumericArray.real(rows, found.size(), 3), () -> OrderingFigure.of(found));
    writeAlso(
        context,
        neighbours,
        () -> NumericArray.real(Arrays.stream(found.neighbors()).asDoubleStream().toArray()));
    return report(messages, found);
  }

  @Override
  List<Path> filesWritten(Path folder) {
    return Stream.of(
            out, plot, neighbours, field, checkpoints.file == null ? resume : checkpoints.file)
        .filter(Objects::nonNull)
        .map(folder::resolve)
        .toList();
  }

  /** A checkpoint that the run goes on saving to counts as written, not as read. */
  @Override
  List<Path> otherFilesRead(Path folder) {
    return resume == null || checkpoints.file == null || checkpoints.file.equals(resume)
        ? List.of()
        : List.of(folder.resolve(resume));
  }

  private OrderingParticles search(Context context, int count, OrderingRelaxation relaxation) {
    OrderingSearch search =
        OrderingSearch.particles(count)
            .tries(tries)
            .time(time == null ? DEFAULT_TIME : time)
            .seed(settings.seed == null ? 1 : settings.seed)
            .settings(settings::applyTo)
            .progress(context.messages());
    try {
      return context.messages().timed("searching", () -> search.find(context.engine(), relaxation));
    } catch (OrderingDivergedException e) {
      throw OrderCheckpoints.diverged(e, null);
    }
  }

  /** Makes or resumes one run, and returns its peaks. */
  private double[][] crystallise(
      Context context, Inputs inputs, @Nullable Path resumed, @Nullable Path checkpoint)
      throws IOException {
    Messages messages = context.messages();
    try (Ordering run =
        resumed != null
            ? Ordering.resume(context.engine(), resumed)
            : settings
                .builder(Objects.requireNonNull(radius), context, inputs, reader)
                .start(context.engine())) {
      double end = time != null ? time : resumed != null ? run.endTime() : DEFAULT_TIME;
      if (resumed != null) {
        messages.say("resuming " + run + "; it ends at time " + end);
      }
      messages.timed(
          "crystallising",
          () -> {
            checkpoints.advance(run, end, checkpoint, messages);
            return run;
          });
      messages.say(
          String.format(
              Locale.ROOT,
              "time %s: free energy %.9g; the density changes by %.1e in unit time",
              run.time(),
              run.freeEnergy(),
              run.residual()));
      writeAlso(context, field, () -> NumericArray.complex(run.coefficients()));
      double[][] peaks = messages.timed("finding peaks", run::peaks);
      if (peaks[0].length < 4) {
        throw Failure.badInput(
            "the density has "
                + peaks[0].length
                + " peaks, and at least 4 are needed. A crystal needs a --radius from 3.5, enough --time, and an --epsilon above about 3 times the squared --density");
      }
      return peaks;
    }
  }

  private int report(Messages messages, OrderingParticles found) {
    messages.say(found.toString());
    String outcome =
        String.format(
            Locale.ROOT,
            "%d iterations, relative force %.1e",
            found.iterations(),
            found.residual());
    boolean stuck = !found.converged() && maxIterations > 0;
    messages.say(
        stuck
            ? "not converged: "
                + outcome
                + "; the best positions are written. "
                + (found.iterations() < maxIterations
                    ? "Raise --tol"
                    : "Give them to --points to go on, or raise --max-iterations")
            : (maxIterations == 0 ? "not relaxed: " : "relaxed in ") + outcome);
    return stuck ? ExitStatus.NOT_CONVERGED : ExitStatus.DONE;
  }

  /** An option that would have no effect is a mistake. */
  private void checkOptions() {
    if (Stream.of(radius, particles, resume, points).filter(Objects::nonNull).count() != 1) {
      throw Failure.badInput(
          "give one of --radius, --particles, --resume and --points (see offgrid order --help)");
    }
    String mode =
        radius != null
            ? "--radius"
            : particles != null ? "--particles" : resume != null ? "--resume" : "--points";
    for (OptionSpec option : spec.commandLine().getParseResult().matchedOptions()) {
      String name = option.longestName();
      boolean idle =
          (MODEL.contains(name) && radius == null && particles == null)
              || (STARTS.contains(name) && radius == null)
              || (ONE_RUN.contains(name) && radius == null && resume == null)
              || (name.equals("--time") && points != null)
              || (name.equals("--tries") && particles == null)
              || (name.equals("--halve-step") && resume == null);
      if (idle) {
        throw Failure.badInput(
            name
                + " does not go with "
                + mode
                + (resume == null ? "" : "; the checkpoint holds the run's settings"));
      }
    }
  }

  /**
   * Refuses, before any work, further outputs that would fail or replace another file of the job.
   */
  private void checkFiles(Context context, @Nullable Path resumed) throws IOException {
    Path folder = context.surroundings().folder();
    List<InputFile> read =
        Stream.of(
                points,
                settings.nuclei,
                settings.coefficients,
                resumed == null ? null : new InputFile(resumed, List.of()))
            .filter(Objects::nonNull)
            .toList();
    Set<Path> written = new HashSet<>();
    for (Path file :
        Stream.of(out, plot, neighbours, field, checkpoints.file)
            .filter(Objects::nonNull)
            .toList()) {
      if (!written.add(folder.resolve(file).toAbsolutePath().normalize())) {
        throw Failure.badInput(file + ": is named for two outputs; choose another name");
      }
    }
    context.outputs().check(read);
    also(context, neighbours).check(read);
    also(context, field).check(read);
  }

  private static Outputs also(Context context, @Nullable Path file) {
    Path path = file == null ? null : context.surroundings().folder().resolve(file);
    return new Outputs(context.surroundings(), context.messages(), path, null);
  }

  private static void writeAlso(Context context, @Nullable Path file, Supplier<NumericArray> array)
      throws IOException {
    if (file != null) {
      also(context, file)
          .write(
              array.get(),
              () -> {
                throw new IllegalStateException("a further output has no plot");
              });
    }
  }
}
