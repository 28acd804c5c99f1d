package org.offgrid.cli;

import java.util.Arrays;
import java.util.Locale;
import org.offgrid.cli.common.NumberText;
import org.offgrid.pde.TransportFilter;
import org.offgrid.pde.TransportMesh;
import org.offgrid.pde.TransportPattern;
import picocli.CommandLine.ITypeConverter;

/** Parses the options of {@code offgrid transport}. */
final class TransportConverters {
  private TransportConverters() {}

  static final class Filter implements ITypeConverter<TransportFilter> {
    @Override
    public TransportFilter convert(String text) {
      String[] parts = text.toLowerCase(Locale.ROOT).split(":", -1);
      return Converters.checked(
          () ->
              switch (parts[0] + "/" + (parts.length - 1)) {
                case "none/0" -> TransportFilter.none();
                case "spline/1" -> TransportFilter.spline(Converters.finite(parts[1]));
                case "exponential/2" ->
                    TransportFilter.exponential(
                        new Converters.Positive().convert(parts[1]), Converters.finite(parts[2]));
                default ->
                    throw Converters.expected(
                        "none, exponential:ORDER:OPACITY or spline:OPACITY", text);
              });
    }
  }

  static final class Beam implements ITypeConverter<TransportPattern> {
    @Override
    public TransportPattern convert(String text) {
      double[] angles = numbers(text);
      if (angles.length != 2 || angles[1] < 0 || angles[1] > 180) {
        throw Converters.expected("a longitude and a half angle from 0 to 180, in degrees", text);
      }
      return TransportPattern.beam(Math.toRadians(angles[0] % 360), Math.PI * (angles[1] / 180));
    }
  }

  /** The four edges, as a mesh of one cell. */
  static final class Domain implements ITypeConverter<TransportMesh> {
    @Override
    public TransportMesh convert(String text) {
      double[] edges = numbers(text);
      if (edges.length != 4) {
        throw Converters.expected("four numbers, XMIN,XMAX,YMIN,YMAX", text);
      }
      return Converters.checked(
          () -> new TransportMesh(1, 1, edges[0], edges[1], edges[2], edges[3]));
    }
  }

  static final class Asymmetry implements ITypeConverter<Double> {
    @Override
    public Double convert(String text) {
      if (!(Math.abs(NumberText.number(text)) <= 1)) {
        throw Converters.expected("a number from -1 to 1", text);
      }
      return NumberText.number(text);
    }
  }

  private static double[] numbers(String text) {
    return Arrays.stream(text.split(",", -1))
        .map(String::strip)
        .mapToDouble(Converters::finite)
        .toArray();
  }
}
