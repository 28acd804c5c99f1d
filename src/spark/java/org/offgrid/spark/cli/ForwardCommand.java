package org.offgrid.spark.cli;

import java.io.IOException;
import java.io.PrintStream;
import java.util.UUID;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SaveMode;
import org.offgrid.cli.Numbers;
import org.offgrid.cli.common.ExitStatus;
import org.offgrid.io.ArrayFiles;
import org.offgrid.io.NumericArray;
import org.offgrid.io.internal.ArrayFormat;
import org.offgrid.spark.SparkNfft;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "forward",
    description =
        "Evaluate a series at the points (type 2), and write the table with two more columns.",
    footerHeading = "%nExample:%n",
    footer =
        "  offgrid-spark forward --points data.parquet:x,y --coefficients F.npy \\%n    --out f.parquet")
@SuppressWarnings("NullAway.Init") // picocli sets required options.
final class ForwardCommand extends Job {
  @Option(
      names = "--coefficients",
      required = true,
      paramLabel = "FILE.npy",
      description = "A file on this machine, whose shape gives the modes.")
  java.nio.file.Path file;

  @Option(
      names = "--columns",
      paramLabel = "RE,IM",
      description = "Names for the new columns. Default: forward_re,forward_im.")
  String columns = "forward_re,forward_im";

  @Option(
      names = "--out",
      required = true,
      paramLabel = "FOLDER",
      description = "A Parquet folder, which must not exist yet.")
  String folder;

  @Override
  int run(PrintStream out, PrintStream err) throws IOException {
    String[] names = columns.split(",", -1);
    if (names.length != 2) {
      throw new IllegalArgumentException("--columns must give two names, not " + names.length);
    }
    if (!ArrayFormat.keepsShape(file)) {
      throw new IllegalArgumentException(
          file + ": the coefficients must be a .npy file, whose shape gives the modes");
    }
    NumericArray coefficients = ArrayFiles.read(file);
    SparkNfft.Builder builder = builder(coefficients.shape());
    Table table = open();
    Path destination = Table.qualified(table.rows.sparkSession(), folder);
    table.requireOutside(destination);
    SparkNfft plan = builder.points(table.points).plan(table.rows);
    write(plan.forward(Numbers.interleaved(coefficients), names[0], names[1]), destination);
    return ExitStatus.DONE;
  }

  /** Writes beside the destination and then renames, so that it appears whole or not at all. */
  private void write(Dataset<Row> rows, Path destination) throws IOException {
    FileSystem files = Table.fileSystem(rows.sparkSession(), destination);
    if (files.exists(destination)) {
      throw new IOException(folder + ": it exists already; remove it, or give another --out");
    }
    Path draft = new Path(destination.getParent(), ".offgrid-" + UUID.randomUUID() + ".part");
    if (!files.exists(draft.getParent()) || !files.mkdirs(draft)) {
      throw new IOException(folder + ": cannot be written: its folder is missing or read-only");
    }
    files.deleteOnExit(draft);
    try {
      rows.write().mode(SaveMode.Append).parquet(draft.toString());
    } catch (Exception e) { // Spark throws checked exceptions without declaring them.
      files.delete(draft, true);
      throw e;
    }
    files.cancelDeleteOnExit(draft);
    if (files.exists(destination) || !files.rename(draft, destination)) {
      throw new IOException(folder + ": cannot be written; the result is in " + draft);
    }
  }
}
