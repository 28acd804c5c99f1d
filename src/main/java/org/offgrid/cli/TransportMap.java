package org.offgrid.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import org.offgrid.cli.common.NumberText;
import org.offgrid.io.NumericArray;
import org.offgrid.io.internal.Shapes;
import org.offgrid.pde.TransportMesh;

/** A map of a transport problem, whose entries each cover a block of cells, or just one. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record TransportMap(String name, double[] values, int rows, int columns) {
  /** An argument that is a number, and the name of no file, is a map of one entry. */
  static TransportMap read(Job.Context context, Inputs inputs, InputFile file) throws IOException {
    String name = String.valueOf(file.path().getFileName());
    double number = NumberText.number(name);
    if (!Double.isNaN(number)
        && file.columns().isEmpty()
        && !Files.exists(file.path())
        && context.surroundings().folder().resolve(name).equals(file.path())) {
      return new TransportMap(name, new double[] {number}, 1, 1);
    }
    NumericArray array = real(inputs, file);
    int[] shape = array.shape();
    if (shape.length > 2 || array.doubles().length == 0) {
      throw Failure.badInput(
          file
              + " has shape "
              + Shapes.format(shape)
              + ", but a map has a row for each x and a column for each y");
    }
    int columns = shape.length == 2 ? shape[1] : 1;
    return new TransportMap(
        file.toString(), array.doubles(), array.doubles().length / columns, columns);
  }

  static NumericArray real(Inputs inputs, InputFile file) throws IOException {
    return Numbers.ifReal(inputs.read(file))
        .orElseThrow(() -> Failure.badInput(file + ": must be real, but has complex values"));
  }

  /**
   * A single column with an entry for every cell is a whole map, as the command's text output is.
   */
  double[] on(TransportMesh mesh) {
    int across = mesh.cellsX();
    int up = mesh.cellsY();
    if (columns == 1 && rows == across * up) {
      return values;
    }
    if (across % rows != 0 || up % columns != 0) {
      throw Failure.badInput(
          "%s is %s x %s, which does not tile the %s x %s cells; give a --grid that is a multiple of every map's shape"
              .formatted(name, rows, columns, across, up));
    }
    double[] map =
        new double[Shapes.requireRoom("a map of the --grid", (double) across * up, Double.BYTES)];
    Arrays.setAll(map, n -> values[n / up / (across / rows) * columns + n % up / (up / columns)]);
    return map;
  }

  /** The same for a map that must not be negative. */
  double[] asOpacity(TransportMesh mesh) {
    for (int n = 0; n < values.length; n++) {
      if (values[n] < 0) {
        String place =
            values.length == 1
                ? ""
                : " in row %s, column %s".formatted(n / columns + 1, n % columns + 1);
        throw Failure.badInput(
            name + ": an opacity must not be negative, but is " + values[n] + place);
      }
    }
    return on(mesh);
  }
}
