package org.offgrid.io;

import static org.offgrid.io.FileFormatException.quote;

import java.nio.file.Path;
import java.text.Normalizer;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The columns that a caller asked for, by number or name. None means all. */
record ColumnChoice(Path file, List<String> wanted) {
  private static final int MOST_NAMES_SHOWN = 20;

  boolean isAll() {
    return wanted.isEmpty();
  }

  /** Returns the columns' indices, from 0. Each header is a name for every column. */
  int[] resolve(int width, List<List<String>> headers) throws FileFormatException {
    if (isAll()) {
      return IntStream.range(0, width).toArray();
    }
    int[] indices = new int[wanted.size()];
    for (int i = 0; i < indices.length; i++) {
      String column = wanted.get(i).strip();
      indices[i] = column.matches("-?\\d{1,9}") ? byNumber(column, width) : byName(column, headers);
    }
    return indices;
  }

  private int byNumber(String column, int width) throws FileFormatException {
    int number = Integer.parseInt(column);
    if (number < 1 || number > width) {
      throw new FileFormatException(
          file, "has no column " + number + "; its columns are numbered from 1 to " + width);
    }
    return number - 1;
  }

  private int byName(String name, List<List<String>> headers) throws FileFormatException {
    if (headers.isEmpty()) {
      throw new FileFormatException(
          file, "has no header that names a column " + quote(name) + "; pick columns by number");
    }
    List<BiPredicate<String, String>> strictThenLoose =
        List.of(String::equals, (a, b) -> plain(a).equalsIgnoreCase(plain(b)));
    for (BiPredicate<String, String> same : strictThenLoose) {
      for (List<String> header : headers) {
        int[] found =
            IntStream.range(0, header.size()).filter(c -> same.test(header.get(c), name)).toArray();
        if (found.length == 1) {
          return found[0];
        }
        if (found.length > 1) {
          throw new FileFormatException(
              file, "has " + found.length + " columns named " + quote(name) + "; pick by number");
        }
      }
    }
    String names =
        headers.get(0).stream()
            .limit(MOST_NAMES_SHOWN)
            .map(FileFormatException::quote)
            .collect(Collectors.joining(", "));
    throw new FileFormatException(
        file, "has no column named " + quote(name) + "; its header has " + names);
  }

  private static String plain(String name) {
    return Normalizer.normalize(name, Normalizer.Form.NFKC).replaceAll("\\s+", " ");
  }
}
