package org.offgrid.cli;

import java.io.IOException;
import java.util.List;
import org.offgrid.cli.common.ExitStatus;
import org.offgrid.cli.plot.Figure;
import org.offgrid.io.NumericArray;
import org.offgrid.nfft.Type3;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "type3",
    description = {
      "Transform from scattered points to scattered frequencies.",
      "  F_k = sum over j of c_j exp(sign i s_k.x_j)"
    },
    footer = "  offgrid nfft type3 --points xy.csv --values c.csv --frequencies s.csv")
@SuppressWarnings("NullAway.Init") // picocli sets required options.
final class Type3Command extends PointsJob {
  @Option(
      names = "--values",
      required = true,
      paramLabel = "FILE",
      order = 1,
      description = "c: a real or complex value for each point.")
  InputFile valuesFile;

  @Option(
      names = "--frequencies",
      required = true,
      paramLabel = "FILE",
      order = 2,
      description = "s: a row for each frequency, in radians per unit of x.")
  InputFile frequenciesFile;

  @Option(
      names = "--adjoint",
      order = 3,
      description = "Take a value for each frequency, and give one for each point.")
  boolean adjoint;

  @Mixin BatchOption batchOption = new BatchOption();
  @Mixin TransformOptions options = new TransformOptions();

  @Override
  int run(Context context, Inputs inputs, Points points) throws IOException {
    Points frequencies = inputs.points(frequenciesFile);
    points.requireDimensions(frequencies.dimensions(), frequenciesFile.toString());
    Points from = adjoint ? frequencies : points;
    Points to = adjoint ? points : frequencies;
    Values values = inputs.values(valuesFile);
    int batch = values.batch(new int[] {from.count()}, batchOption.size, from.toString());
    Type3.Builder builder =
        Type3.points(points.axes())
            .frequencies(frequencies.axes())
            .sign(options.sign)
            .precision(options.precision)
            .batch(Math.max(batch, 1));
    if (tolerance != null) {
      builder.tolerance(tolerance);
    }
    Type3 plan = context.plan(builder, builder::plan);
    NumericArray result =
        options.apply(context.messages(), plan, adjoint, values, batch, to.count());
    String title = adjoint ? "Adjoint type 3 transform" : "Type 3 transform";
    List<String> names = adjoint ? Figure.COORDINATES : List.of("s0", "s1", "s2");
    context.outputs().write(result, () -> Figures.atPoints(title, names, to, result));
    return ExitStatus.DONE;
  }
}
