package org.offgrid.cli;

import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.offgrid.io.internal.ArrayFormat;
import picocli.CommandLine.TypeConversionException;

/** An argument of the form FILE, FILE:1,2 or FILE:x,y. */
record InputFile(Path path, List<String> columns) {
  /** No name is sought beyond this, so that a flood of colons costs no more than its length. */
  private static final int LONGEST_PATH = 4096;

  /** File names and column names may both hold colons, so the longest name that exists wins. */
  static InputFile parse(String text, Path folder) {
    for (int end = text.length(); end > 0; end = shorter(text, end)) {
      if (exists(folder, text.substring(0, end)) && !isDriveColon(text, end)) {
        return split(text, end, folder);
      }
    }
    int colon = text.lastIndexOf(':');
    boolean picks = colon > 0 && !isDriveColon(text, colon) && text.indexOf('/', colon) < 0;
    return split(text, picks ? colon : text.length(), folder);
  }

  private static int shorter(String text, int end) {
    return text.lastIndexOf(':', Math.min(end - 1, LONGEST_PATH));
  }

  private static InputFile split(String text, int end, Path folder) {
    if (end == 0) {
      throw new TypeConversionException("the file name is empty");
    }
    return new InputFile(
        folder.resolve(text.substring(0, end)),
        end == text.length() ? List.of() : List.of(text.substring(end + 1).split(",", -1)));
  }

  private static boolean isDriveColon(String text, int colon) {
    return colon == 1 && text.matches("[A-Za-z]:[\\\\/].*");
  }

  private static boolean exists(Path folder, String name) {
    try {
      return Files.exists(folder.resolve(name));
    } catch (InvalidPathException e) { // Windows allows no colon in a name.
      return false;
    }
  }

  /** Whether the numbers come as columns, of which two can make a complex value. */
  boolean isTable() {
    return !columns.isEmpty() || !ArrayFormat.keepsShape(path);
  }

  /** Adds .cfl to a name that is the base of a BART array, and is no file itself. */
  InputFile orBartArray() {
    InputFile array = new InputFile(Path.of(path + ".cfl"), columns);
    boolean base =
        (!Files.exists(path) || Files.isDirectory(path))
            && ArrayFormat.files(array.path).stream().anyMatch(Files::exists);
    return base ? array : this;
  }

  /** Every file that the argument could name, once other jobs have written theirs. */
  Stream<Path> candidates() {
    List<Path> files = new ArrayList<>(List.of(path));
    String text = toString();
    int name = path.toString().length() - String.valueOf(path.getFileName()).length();
    for (int end = text.length(); end > name; end = shorter(text, end)) {
      try {
        files.add(Path.of(text.substring(0, end)));
      } catch (InvalidPathException e) {
        // Windows allows no colon in a name.
      }
    }
    return files.stream().flatMap(file -> Stream.of(file, Path.of(file + ".cfl")));
  }

  @Override
  public String toString() {
    return columns.isEmpty() ? path.toString() : path + ":" + String.join(",", columns);
  }
}
