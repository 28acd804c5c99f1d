package org.offgrid.cli;

import java.io.IOException;
import java.util.stream.IntStream;
import org.offgrid.cli.common.ExitStatus;
import org.offgrid.disk.DiskHarmonics;
import org.offgrid.io.NumericArray;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "basis",
    description = {
      "List the functions in the order of their coefficients.",
      "The columns are the order n, the radial index k and the kth zero of J_n."
    },
    footer = "  offgrid disk basis --size 32")
final class DiskBasisCommand extends DiskJob {
  @Option(
      names = "--size",
      required = true,
      paramLabel = "L",
      order = 1,
      converter = Converters.Positive.class,
      description = "The pixels on each side of an image.")
  int size;

  @Override
  int run(Context context, Inputs inputs) throws IOException {
    DiskHarmonics basis = harmonics(context, size);
    double[] table = new double[3 * basis.count()];
    for (int i = 0; i < basis.count(); i++) {
      table[3 * i] = basis.order(i);
      table[3 * i + 1] = basis.radialIndex(i);
      table[3 * i + 2] = basis.zero(i);
    }
    double[] ranks = IntStream.range(0, basis.count()).mapToDouble(basis::radialIndex).toArray();
    context
        .outputs()
        .inRows()
        .write(
            NumericArray.real(table, basis.count(), 3),
            () -> overBasis(basis.count() + " disk harmonics", "radial index k", basis, ranks));
    return ExitStatus.DONE;
  }
}
