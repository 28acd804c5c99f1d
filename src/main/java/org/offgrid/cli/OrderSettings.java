package org.offgrid.cli;

import java.io.IOException;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.offgrid.cli.common.NumberText;
import org.offgrid.pde.Ordering;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** The options of {@code offgrid order} that set up the equation and its start. */
final class OrderSettings {
  /** The starts, by the names that users type. */
  @SuppressWarnings("IdentifierName")
  enum Start {
    random,
    tetrahedral
  }

  /** Each ε, by the time from which it holds. */
  record Schedule(Map<Double, Double> epsilons) {}

  @Option(
      names = "--epsilon",
      paramLabel = "E[,E@T...]",
      order = 11,
      converter = Schedules.class,
      description = "The undercooling; 0.25,0.4@2500 changes it at time 2500. Default: 0.4.")
  @Nullable Schedule schedule;

  @Option(
      names = "--density",
      paramLabel = "RHO",
      order = 12,
      converter = Finite.class,
      description = "The liquid's density. Default: -0.3, or -0.26 about nuclei.")
  @Nullable Double density;

  @Option(
      names = "--step",
      paramLabel = "TAU",
      order = 13,
      converter = Converters.Length.class,
      description = "The time step. Default: 0.5, or less if epsilon is above 0.4.")
  @Nullable Double step;

  @Option(
      names = "--degree",
      paramLabel = "L",
      order = 14,
      converter = Converters.Positive.class,
      description = "The density's highest degree. Default: 1.5 R.")
  @Nullable Integer degree;

  @Option(
      names = "--start",
      paramLabel = "NAME",
      order = 15,
      description = "random (default), or tetrahedral for four nuclei.")
  @Nullable Start start;

  @Option(
      names = "--seed",
      paramLabel = "N",
      order = 16,
      converter = Converters.NotNegative.class,
      description = "Of the random start. Default: 1.")
  @Nullable Integer seed;

  @Option(
      names = "--nuclei",
      paramLabel = "FILE",
      order = 17,
      description = "Start with a nucleus at each of these points on the sphere.")
  @Nullable InputFile nuclei;

  @Option(
      names = "--coefficients",
      paramLabel = "FILE",
      order = 18,
      description = "Start from this density, as 'offgrid sphere analyze' writes it.")
  @Nullable InputFile coefficients;

  static final class Finite implements ITypeConverter<Double> {
    @Override
    public Double convert(String text) {
      return Converters.finite(text);
    }
  }

  static final class Schedules implements ITypeConverter<Schedule> {
    @Override
    public Schedule convert(String text) {
      Map<Double, Double> epsilons = new TreeMap<>();
      double before = -1;
      for (String change : text.split(",", -1)) {
        String[] parts = change.split("@", -1);
        double epsilon = NumberText.number(parts[0]);
        double time = parts.length == 2 ? NumberText.number(parts[1]) : 0;
        if (parts.length > 2
            || Double.isNaN(epsilon)
            || !(before < 0 ? time == 0 : time > before)) {
          throw new TypeConversionException(
              "expected a number, and then any changes at rising times, as in 0.25,0.4@2500, but found '"
                  + text
                  + "'");
        }
        epsilons.put(time, epsilon);
        before = time;
      }
      return new Schedule(epsilons);
    }
  }

  /** Sets all but the start. */
  void applyTo(Ordering.Builder run) {
    if (schedule != null) {
      schedule.epsilons().forEach(run::epsilonFrom);
    }
    if (density != null) {
      run.density(density);
    }
    if (step != null) {
      run.timeStep(step);
    }
    if (degree != null) {
      run.degree(degree);
    }
  }

  Ordering.Builder builder(double radius, Job.Context context, Inputs inputs, SphereInputs reader)
      throws IOException {
    if (Stream.of(start == null ? seed : start, nuclei, coefficients)
                .filter(Objects::nonNull)
                .count()
            > 1
        || (start == Start.tetrahedral && seed != null)) {
      throw Failure.badInput(
          "give one start: --seed, --start tetrahedral, --nuclei or --coefficients");
    }
    Ordering.Builder run = Ordering.radius(radius);
    applyTo(run);
    if (degree != null && degree < 1.2 * radius) {
      context
          .messages()
          .say(
              "warning: the pattern lies near the degree "
                  + Math.round(radius)
                  + ", so --degree "
                  + degree
                  + " distorts it");
    }
    if (nuclei != null) {
      return run.nucleatedStart(reader.points(context, inputs, nuclei).angles());
    }
    if (coefficients != null) {
      return run.initial(SphereCoefficients.read(inputs, coefficients));
    }
    return start == Start.tetrahedral
        ? run.tetrahedralStart()
        : run.randomStart(seed == null ? 1 : seed);
  }
}
