package org.offgrid.spark.cli;

import java.io.IOException;
import java.io.PrintStream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.offgrid.cli.common.ExitStatus;
import org.offgrid.spark.SparkNfft;
import org.offgrid.spark.internal.Columns;
import picocli.CommandLine.Command;

@Command(
    name = "adjoint",
    description = "Sum the values at the points into coefficients (type 1).",
    footerHeading = "%nExample:%n",
    footer =
        "  offgrid-spark adjoint --points data.parquet:x,y --values re,im \\%n    --modes 16,16 --out F.npy")
final class AdjointCommand extends CoefficientJob {
  @Override
  int run(PrintStream out, PrintStream err) throws IOException {
    SparkNfft.Builder builder = builder(modes);
    Table table = openChecked();
    Dataset<Row> rows = table.rows;
    String[] parts = table.columns("--values", values);
    if (weights != null) {
      String factor = table.column("--weights", weights);
      for (int i = 0; i < parts.length; i++) {
        Column product = Columns.doubles(rows, parts[i]).multiply(Columns.doubles(rows, factor));
        parts[i] += " * " + factor;
        rows = rows.withColumn(parts[i], product);
      }
    }
    write(builder.points(table.points).plan(rows).adjoint(parts), out);
    return ExitStatus.DONE;
  }
}
