package org.offgrid.cli;

import java.util.Arrays;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.offgrid.io.NumericArray;
import org.offgrid.io.internal.Shapes;

/** Values or coefficients from a file, to be matched with the shape that a command expects. */
record Values(InputFile file, NumericArray array) {
  /** The size of a batch that has no leading axis: one member, and a result without that axis. */
  static final int NO_BATCH = 0;

  /** In a table, one column is a list of values, and so are two of real and imaginary parts. */
  static Values of(InputFile file, NumericArray read) {
    if (!file.isTable()) {
      return new Values(file, read);
    }
    int columns = read.shape()[1];
    boolean parts = columns == 2 && !read.isComplex();
    return new Values(
        file, parts || columns == 1 ? Numbers.flat(read, parts || read.isComplex()) : read);
  }

  /** Returns the values, which must be one for each point. */
  NumericArray single(Points points) {
    if (batch(new int[] {points.count()}, null, points.toString(), false) > 1) {
      throw Failure.badInput(
          file
              + ": holds a batch of shape "
              + Shapes.format(array.shape())
              + ", but this command takes one set of values");
    }
    return array;
  }

  /**
   * Checks that the values are one or more members of a given shape.
   *
   * @param declared what --batch says, if anything
   * @param because why that shape is expected
   * @return the number of members, or {@link #NO_BATCH}
   */
  int batch(int[] member, @Nullable Integer declared, String because) {
    return batch(member, declared, because, true);
  }

  private int batch(int[] member, @Nullable Integer declared, String because, boolean mayBatch) {
    int[] shape = array.shape();
    double count = Shapes.count(member);
    boolean list = shape.length == 1 || (shape.length == 2 && shape[1] == 1);
    int members = declared == null ? 1 : declared;
    if ((list && shape[0] == count * members) || (members == 1 && Arrays.equals(shape, member))) {
      return declared == null ? NO_BATCH : declared;
    }
    boolean leading =
        !file.isTable() && Arrays.equals(shape, 1, shape.length, member, 0, member.length);
    if (leading && shape[0] > 0 && (declared == null || declared == shape[0])) {
      return shape[0];
    }
    String hint = "";
    if (!list && shape.length == 2 && member.length == 1 && (file.isTable() || shape[0] == count)) {
      hint =
          "; pick one column, or two for real and imaginary parts, as in " + file.path() + ":1,2";
    } else if (list && mayBatch && shape[0] > count && shape[0] % count == 0) {
      hint =
          String.format(Locale.ROOT, "; if they are a batch, add --batch %.0f", shape[0] / count);
    } else if (list && file.isTable() && shape[0] == count + 1) {
      hint = "; if its first line is not data, put a # before it";
    }
    throw Failure.badInput(
        file
            + " has "
            + (list
                ? shape[0] + (shape[0] == 1 ? " value" : " values")
                : "shape " + Shapes.format(shape))
            + ", but "
            + because
            + (declared == null ? "" : " and --batch is " + declared)
            + hint);
  }
}
