package org.offgrid.cli;

import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;
import org.offgrid.io.ArrayFiles;
import org.offgrid.io.FileFormatException;
import org.offgrid.io.NumericArray;
import org.offgrid.io.internal.Shapes;

/** Reads a command's input files as points, values or weights. */
final class Inputs {
  private static final int MOST_DIMENSIONS = 3;

  private final Messages messages;
  private final int skipRows;
  private final Set<Path> spentPipes = new HashSet<>();

  Inputs(Messages messages, int skipRows) {
    this.messages = messages;
    this.skipRows = skipRows;
  }

  Points points(InputFile file) throws IOException {
    NumericArray array = read(file);
    int[] shape = array.shape();
    int dimensions = shape.length == 1 ? 1 : shape[1];
    if (array.isComplex() || shape.length > 2 || dimensions < 1 || dimensions > MOST_DIMENSIONS) {
      boolean wide = !array.isComplex() && shape.length == 2 && dimensions > 0;
      throw Failure.badInput(
          file
              + ": holds a "
              + array
              + ", but points are M rows of 1, 2 or 3 real coordinates"
              + (!wide
                  ? ""
                  : shape[0] <= MOST_DIMENSIONS
                      ? "; transpose it, or pick columns"
                      : "; pick columns, as in " + file.path() + ":1,2"));
    }
    boolean ready = shape.length == 1 || dimensions == 1;
    if (!ready) {
      Shapes.requireRoom("the coordinates in " + file, Shapes.count(shape), Double.BYTES);
    }
    return new Points(file, ready ? new double[][] {array.doubles()} : array.columns());
  }

  Values values(InputFile file) throws IOException {
    return Values.of(file, read(file));
  }

  /** Reads one real, non-negative number for each point. */
  double[] weights(InputFile file, Points points) throws IOException {
    NumericArray array = values(file).single(points);
    if (array.isComplex()) {
      throw Failure.badInput(file + ": weights must be real, in one column");
    }
    double[] weights = array.doubles();
    for (int j = 0; j < weights.length; j++) {
      if (weights[j] < 0) {
        throw Failure.badInput(file + ": weight number " + (j + 1) + " is negative: " + weights[j]);
      }
    }
    return weights;
  }

  private NumericArray read(InputFile file) throws IOException {
    Path path = file.path();
    if (Files.exists(path) && !Files.isRegularFile(path) && !spentPipes.add(path)) {
      throw Failure.badInput(path + ": a pipe can be read only once; save the data to a file");
    }
    try {
      return messages.timed(
          "reading " + file,
          () -> ArrayFiles.read(path, skipRows, file.columns().toArray(String[]::new)));
    } catch (FileFormatException | FileSystemException namesTheFile) {
      throw namesTheFile;
    } catch (IOException e) {
      throw Failure.badInput(path + ": cannot be read: " + e.getMessage());
    }
  }
}
