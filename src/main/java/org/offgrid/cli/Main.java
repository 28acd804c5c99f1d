package org.offgrid.cli;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.offgrid.cli.common.ExitStatus;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Help.Ansi;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.ScopeType;

/** The {@code offgrid} command. */
@Command(
    name = "offgrid",
    description = "Fourier transforms of data that lie off the grid.",
    versionProvider = Main.Version.class,
    synopsisSubcommandLabel = "COMMAND",
    footerHeading = "%nExample:%n",
    footer = {
      "  offgrid demo",
      "",
      "Every command has its own --help. Exit status: 0 done; 2 bad input; 3 not",
      "converged (the best result is still written); 1 anything else."
    })
public final class Main {
  private static final List<Map.Entry<String, Class<?>>> SUBCOMMANDS =
      List.of(
          Map.entry("nfft", NfftCommand.class),
          Map.entry("fit", FitCommand.class),
          Map.entry("mri", MriCommand.class),
          Map.entry("sum", SumCommand.class),
          Map.entry("sphere", SphereCommand.class),
          Map.entry("so3", So3Command.class),
          Map.entry("ball", BallCommand.class),
          Map.entry("means", MeansCommand.class),
          Map.entry("disk", DiskCommand.class),
          Map.entry("clothoid", ClothoidCommand.class),
          Map.entry("diffract", DiffractCommand.class),
          Map.entry("transport", TransportCommand.class),
          Map.entry("poisson", PoissonCommand.class),
          Map.entry("scatter", ScatterCommand.class),
          Map.entry("order", OrderCommand.class),
          Map.entry("batch", BatchCommand.class),
          Map.entry("demo", DemoCommand.class),
          Map.entry("doctor", DoctorCommand.class));

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = ScopeType.INHERIT,
      description = "Show this help.")
  boolean help;

  @Option(names = "--version", versionHelp = true, description = "Show the version.")
  boolean version;

  private Main() {}

  /** Runs one command and exits with its status. */
  public static void main(String[] args) {
    System.setProperty("java.awt.headless", "true");
    System.exit(run(Surroundings.ofProcess(), args));
  }

  /** Runs one command and returns its exit status. Several may run at once, each on its thread. */
  static int run(Surroundings surroundings, String... args) {
    try (Messages messages = Messages.open(surroundings)) {
      try {
        return dispatch(parser(surroundings, args).parseArgs(args), surroundings, messages);
      } catch (Exception | OutOfMemoryError e) {
        return Failure.report(e, messages);
      }
    }
  }

  static CommandLine parser(Surroundings surroundings, String... args) {
    CommandLine root = new CommandLine(new Main());
    // Reading a command's annotations takes time, so only the one that is called for is added.
    boolean named = args.length > 0 && isCommand(args[0]);
    for (Map.Entry<String, Class<?>> subcommand : SUBCOMMANDS) {
      if (!named || subcommand.getKey().equals(args[0])) {
        root.addSubcommand(
            subcommand.getKey(),
            command(subcommand.getValue(), named && args.length > 1 ? args[1] : ""));
      }
    }
    return root.setExpandAtFiles(false)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .registerConverter(Converters.Counts.class, Converters.Counts::new)
        .registerConverter(Converters.Periods.class, Converters.Periods::new)
        .registerConverter(InputFile.class, text -> InputFile.parse(text, surroundings.folder()));
  }

  /** Of a group of commands, this likewise reads only the member that is called for. */
  private static CommandLine command(Class<?> type, String member) {
    Command group = type.getAnnotation(Command.class);
    for (Class<?> candidate : group.subcommands()) {
      if (candidate.getAnnotation(Command.class).name().equals(member)) {
        return new CommandLine(CommandSpec.create().name(group.name())).addSubcommand(candidate);
      }
    }
    return new CommandLine(type);
  }

  static boolean isCommand(String word) {
    return SUBCOMMANDS.stream().anyMatch(subcommand -> subcommand.getKey().equals(word));
  }

  /** Returns the command that was called for, which must be one that computes something. */
  static CommandSpec jobOf(ParseResult parsed) {
    List<CommandLine> path = parsed.asCommandLineList();
    CommandLine command = path.get(path.size() - 1);
    if (path.stream().anyMatch(c -> c.isUsageHelpRequested() || c.isVersionHelpRequested())
        || command.getCommand() instanceof DoctorCommand
        || command.getCommand() instanceof BatchCommand) {
      throw Failure.badInput("batch, doctor, --help and --version cannot be jobs");
    }
    if (command.getCommand() instanceof Job) {
      return command.getCommandSpec();
    }
    throw new ParameterException(
        command, "name a command: " + String.join(", ", command.getSubcommands().keySet()));
  }

  private static int dispatch(ParseResult parsed, Surroundings surroundings, Messages messages)
      throws Exception {
    List<CommandLine> path = parsed.asCommandLineList();
    CommandLine command = path.get(path.size() - 1);
    boolean help = path.stream().anyMatch(CommandLine::isUsageHelpRequested);
    if (help || path.get(0).isVersionHelpRequested()) {
      StringWriter text = new StringWriter();
      if (help) {
        command.usage(new PrintWriter(text), Ansi.OFF);
      } else {
        path.get(0).printVersionHelp(new PrintWriter(text), Ansi.OFF);
      }
      surroundings.print(out -> out.write(text.toString().getBytes(StandardCharsets.UTF_8)));
      return ExitStatus.DONE;
    }
    if (command.getCommand() instanceof DoctorCommand doctor) {
      return doctor.run(surroundings);
    }
    if (command.getCommand() instanceof BatchCommand batch) {
      return batch.run(surroundings, messages);
    }
    CommandSpec spec = jobOf(parsed);
    try (Workbench bench = new Workbench()) {
      return ((Job) spec.userObject())
          .execute(spec, surroundings, messages, bench, new ReadAhead());
    }
  }

  static final class Version implements IVersionProvider {
    @Override
    public String[] getVersion() {
      String version = Main.class.getPackage().getImplementationVersion();
      return new String[] {"offgrid " + Objects.requireNonNullElse(version, "(not packaged)")};
    }
  }
}
