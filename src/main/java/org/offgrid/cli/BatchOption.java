package org.offgrid.cli;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Text has no shape, and a guess from its length would hide a wrong file or mode count. */
final class BatchOption {
  @Option(
      names = "--batch",
      paramLabel = "B",
      order = 40,
      converter = Converters.Positive.class,
      description =
          "A text table holds B inputs, one after the other. A .npy file says so with a leading axis.")
  @Nullable Integer size;
}
