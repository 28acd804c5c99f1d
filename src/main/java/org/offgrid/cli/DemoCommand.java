package org.offgrid.cli;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.offgrid.cli.common.ExitStatus;
import org.offgrid.cli.demo.ClothoidDemo;
import org.offgrid.cli.demo.Demo;
import org.offgrid.cli.demo.DiskDemo;
import org.offgrid.cli.demo.MeansDemo;
import org.offgrid.cli.demo.OrderingDemo;
import org.offgrid.cli.demo.PhantomDemo;
import org.offgrid.cli.demo.PoissonDemo;
import org.offgrid.cli.demo.ScatteringDemo;
import org.offgrid.cli.demo.StarshadeDemo;
import org.offgrid.cli.demo.TransportDemo;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    name = "demo",
    description = {
      "Solve a built-in problem, draw it and print the error.",
      "The picture goes to NAME.png unless --plot is given."
    },
    footer = "  offgrid demo phantom --plot head.png")
final class DemoCommand extends Job {
  /** Far below the error of any demo's model. */
  private static final double DEFAULT_TOLERANCE = 1e-6;

  /** The demos, by the names that users type. */
  @SuppressWarnings("IdentifierName")
  enum Name {
    phantom,
    means,
    disk,
    clothoid,
    starshade,
    lattice,
    poisson,
    scatter,
    order
  }

  @Parameters(
      arity = "0..1",
      paramLabel = "NAME",
      description = {
        "phantom (default): an MRI head phantom, from its Fourier transform on a spiral.",
        "means: discs, from their means over circles about a ring of detectors.",
        "disk: the phantom, deconvolved from turned and defocused views.",
        "clothoid: a race track, from the points where its bends begin and end.",
        "starshade: the shadow of a starshade, by Fresnel diffraction.",
        "lattice: radiation from a source among absorbers, with and without a filter.",
        "poisson: the potential of a bunch of charge, by both Poisson solvers.",
        "scatter: a plane wave on a sphere, against the Mie series.",
        "order: 492 particles that crystallise on a sphere."
      })
  Name name = Name.phantom;

  @Override
  Path plotFile() {
    return plot == null ? Path.of(name + ".png") : plot;
  }

  @Override
  int run(Context context) throws IOException {
    Demo demo =
        switch (name) {
          case phantom -> new PhantomDemo();
          case means -> new MeansDemo();
          case disk -> new DiskDemo();
          case clothoid -> new ClothoidDemo();
          case starshade -> new StarshadeDemo();
          case lattice -> new TransportDemo(threads());
          case poisson -> new PoissonDemo();
          case scatter -> new ScatteringDemo();
          case order -> new OrderingDemo();
        };
    Demo.Outcome outcome =
        context
            .messages()
            .timed(
                "solving",
                () ->
                    demo.run(
                        context.engine(),
                        tolerance == null ? DEFAULT_TOLERANCE : tolerance,
                        context.messages()));
    context.outputs().write(outcome.result(), outcome::figure, false);
    String report = outcome.report() + "%nWrote %s.%n".formatted(plotFile());
    context.surroundings().print(stream -> stream.write(report.getBytes(StandardCharsets.UTF_8)));
    return ExitStatus.DONE;
  }
}
