package org.offgrid.cli;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.offgrid.cli.common.ExitStatus;
import org.offgrid.cli.plot.IntensityPlot;
import org.offgrid.io.NumericArray;
import org.offgrid.optics.Diffraction;
import org.offgrid.optics.Shape;
import picocli.CommandLine.Command;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

@Command(
    name = "diffract",
    description = {
      "Compute the Fresnel diffraction by an aperture or an occulter.",
      "Give one shape, and --targets or --grid, with all lengths in one unit. The result is the complex field for incident light of amplitude 1, and --tol bounds its error at every target. The plot shows the intensity."
    },
    footer = {
      "  offgrid diffract --disc 1e-3 --occulter --wavelength 633e-9 --distance 0.2 \\",
      "      --grid 200,200 --out field.npy --plot shadow.png"
    })
@SuppressWarnings("NullAway.Init") // picocli sets required options.
final class DiffractCommand extends ReadingJob {
  /** The default window's width, in widths of the shadow. */
  private static final double WINDOW = 1.5;

  /** The same in widths of the central spot, which is wider at a low Fresnel number. */
  private static final double SPOTS = 4;

  enum Method {
    AREA,
    LINE
  }

  enum Scale {
    LINEAR,
    LOG
  }

  /** A list of wavelengths, or an even range of them. */
  static final class Wavelengths {
    final double[] values;

    Wavelengths(double[] values) {
      this.values = values;
    }

    static final class Parser implements ITypeConverter<Wavelengths> {
      @Override
      public Wavelengths convert(String text) {
        Converters.Length length = new Converters.Length();
        String[] range = text.split(":", -1);
        if (range.length == 1) {
          return new Wavelengths(
              Stream.of(text.split(",", -1)).mapToDouble(length::convert).toArray());
        }
        int count = range.length == 3 ? new Converters.Positive().convert(range[2]) : 0;
        if (count < 2) {
          throw new TypeConversionException(
              "expected FIRST:LAST:COUNT with a count from 2, but found '" + text + "'");
        }
        double first = length.convert(range[0]);
        double step = (length.convert(range[1]) - first) / (count - 1);
        return new Wavelengths(
            IntStream.range(0, count).mapToDouble(i -> first + i * step).toArray());
      }
    }
  }

  @Mixin DiffractShape shapeOptions = new DiffractShape();

  @Option(
      names = "--wavelength",
      required = true,
      paramLabel = "L",
      order = 10,
      converter = Wavelengths.Parser.class,
      description = "One, or several as L1,L2,... or FIRST:LAST:COUNT, which add a leading axis.")
  Wavelengths wavelengths;

  @Option(
      names = "--distance",
      required = true,
      paramLabel = "Z",
      order = 11,
      converter = Converters.Length.class,
      description = "From the shape to the targets.")
  double distance;

  @Option(names = "--targets", paramLabel = "FILE", order = 12, description = "Points x, y.")
  @Nullable InputFile targetsFile;

  @Option(
      names = "--grid",
      paramLabel = "NX,NY",
      order = 13,
      split = ",",
      hideParamSyntax = true,
      converter = Converters.Positive.class,
      description = "An even grid over the window, limits included, with y fastest.")
  @Nullable List<Integer> grid;

  @Option(
      names = "--window",
      paramLabel = "X0,X1,Y0,Y1",
      order = 14,
      split = ",",
      hideParamSyntax = true,
      description = "The grid's limits. Default: a square round the pattern.")
  double @Nullable [] window;

  @Option(
      names = "--source",
      paramLabel = "X,Y,D",
      order = 15,
      split = ",",
      hideParamSyntax = true,
      description = "A point source, D before the shape. Default: a plane wave.")
  double @Nullable [] source;

  @Option(
      names = "--beam",
      paramLabel = "X,Y,W",
      order = 16,
      split = ",",
      hideParamSyntax = true,
      description = "A Gaussian beam, whose amplitude at the shape falls to 1/e at W from X,Y.")
  double @Nullable [] beam;

  @Option(
      names = "--method",
      paramLabel = "NAME",
      order = 20,
      description = "area (default), or line: the edge integral, as a check or for a few targets.")
  Method method = Method.AREA;

  @Option(
      names = "--scale",
      paramLabel = "NAME",
      order = 21,
      description = "Of the plot: log (default for an occulter) or linear (for an aperture).")
  @Nullable Scale scale;

  @Override
  int run(Context context, Inputs inputs) throws IOException {
    checkOptions();
    Shape shape = shapeOptions.read(inputs);
    Diffraction.Builder builder = settings(shape).progress(context.messages());
    boolean logarithmic = scale == null ? shapeOptions.isOcculter() : scale == Scale.LOG;
    IntensityPlot picture =
        new IntensityPlot(
            "behind " + shape,
            wavelengths.values,
            logarithmic,
            tolerance == null ? 1e-9 : tolerance);
    int batch = wavelengths.values.length > 1 ? wavelengths.values.length : Values.NO_BATCH;
    if (grid != null) {
      int[] counts = {grid.get(0), grid.get(grid.size() - 1)};
      double[] box = window != null ? window : defaultWindow(shape, context.messages());
      builder.grid(counts[0], counts[1], box[0], box[1], box[2], box[3]);
      double[] field = compute(context, builder);
      context
          .outputs()
          .write(
              NumericArray.complex(field, Values.shape(batch, counts)),
              () -> picture.onGrid(counts, box, field));
    } else {
      Points targets = DiffractShape.pairs(inputs, Objects.requireNonNull(targetsFile), "x and y");
      double[][] axes = targets.axes();
      double[] field = compute(context, builder.targets(axes[0], axes[1]));
      context
          .outputs()
          .write(
              NumericArray.complex(field, Values.shape(batch, targets.count())),
              () -> picture.atPoints(axes, field));
    }
    return ExitStatus.DONE;
  }

  private void checkOptions() {
    if ((targetsFile == null) == (grid == null)) {
      throw Failure.badInput(
          "give either --targets FILE or --grid NX,NY, to say where to compute the field");
    }
    if (grid != null && grid.size() > 2) {
      throw Failure.badInput("--grid takes two counts, NX,NY, but has " + grid.size());
    }
    if (grid == null && window != null) {
      throw Failure.badInput("--window goes with --grid");
    }
    requireForm(window, "--window", "X0,X1,Y0,Y1");
    requireForm(source, "--source", "X,Y,D");
    requireForm(beam, "--beam", "X,Y,W");
    if (method == Method.LINE && beam != null) {
      throw Failure.badInput("--method line holds only for a plane wave or a point source");
    }
  }

  private static void requireForm(double @Nullable [] numbers, String option, String form) {
    if (numbers != null && numbers.length != form.split(",", -1).length) {
      throw Failure.badInput(option + " takes the numbers " + form + ", but has " + numbers.length);
    }
  }

  private Diffraction.Builder settings(Shape shape) {
    Diffraction.Builder builder =
        shapeOptions.isOcculter() ? Diffraction.occulter(shape) : Diffraction.aperture(shape);
    if (source != null) {
      builder.pointSource(source[0], source[1], source[2]);
    }
    if (beam != null) {
      builder.gaussianBeam(beam[0], beam[1], beam[2]);
    }
    if (tolerance != null) {
      builder.tolerance(tolerance);
    }
    return builder.distance(distance);
  }

  private double[] compute(Context context, Diffraction.Builder builder) {
    double[] all = wavelengths.values;
    return context
        .messages()
        .timed(
            "diffracting",
            () ->
                method == Method.AREA
                    ? builder.sweep(context.engine(), all)
                    : DoubleStream.of(all)
                        .flatMap(each -> DoubleStream.of(builder.wavelength(each).lineIntegral()))
                        .toArray());
  }

  /** A result has no coordinates, so the user is told of these. */
  private double[] defaultWindow(Shape shape, Messages messages) {
    double[] box = shape.bounds();
    double width = Math.max(box[1] - box[0], box[3] - box[2]);
    double spread = source == null ? 0 : distance / source[2];
    double spot = DoubleStream.of(wavelengths.values).max().orElseThrow() * distance / width;
    double half = Math.max(WINDOW * width * (1 + spread) / 2, SPOTS * spot);
    // Round limits can be copied from the message without loss.
    int decimals = 1 - (int) Math.floor(Math.log10(half));
    BigDecimal reach = BigDecimal.valueOf(half).setScale(decimals, RoundingMode.HALF_UP);
    double[] limits = new double[4];
    for (int axis = 0; axis < 2; axis++) {
      double middle = (box[2 * axis] + box[2 * axis + 1]) / 2;
      BigDecimal centre =
          BigDecimal.valueOf(middle + (source == null ? 0 : spread * (middle - source[axis])))
              .setScale(decimals, RoundingMode.HALF_UP);
      limits[2 * axis] = centre.subtract(reach).doubleValue();
      limits[2 * axis + 1] = centre.add(reach).doubleValue();
    }
    messages.say("the grid spans --window " + Arrays.toString(limits).replaceAll("[\\[\\] ]", ""));
    return limits;
  }
}
