package org.offgrid.cli;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.offgrid.cli.common.ExitStatus;
import org.offgrid.cli.plot.Figure;
import org.offgrid.cli.plot.Png;
import org.offgrid.io.ArrayFiles;
import org.offgrid.io.NumericArray;
import org.offgrid.io.internal.ArrayFormat;
import org.offgrid.io.internal.CflPair;
import org.offgrid.io.internal.Chunks;
import org.offgrid.io.internal.StagedFile;

/**
 * Where a command's result and its plot go.
 *
 * @param rows whether text keeps the result's rows, in place of a line for each element
 */
record Outputs(
    Surroundings surroundings,
    Messages messages,
    @Nullable Path out,
    @Nullable Path plot,
    boolean rows) {
  Outputs(Surroundings surroundings, Messages messages, @Nullable Path out, @Nullable Path plot) {
    this(surroundings, messages, out, plot, false);
  }

  /** The same for a result that is a table, such as a list of points. */
  Outputs inRows() {
    return new Outputs(surroundings, messages, out, plot, true);
  }

  /** Refuses, before any work, whatever would fail or do harm after it. */
  void check(List<InputFile> inputs) throws IOException {
    if (out != null) {
      for (Path file : ArrayFormat.files(out)) {
        StagedFile.check(file);
        requireNotAnInput(file, inputs);
      }
      if (ArrayFormat.ofOutput(out) == ArrayFormat.CFL) {
        CflPair.of(out).requireNoForeignHeader();
      }
    }
    if (plot != null) {
      if (!ArrayFormat.extension(plot).equals("png")) {
        throw Failure.badInput(plot + ": a plot's name must end with .png");
      }
      StagedFile.check(plot);
      requireNotAnInput(plot, inputs);
      requireGraphics();
    }
  }

  /** Writes the plot, if one is asked for, and the result: to --out, or else to standard output. */
  void write(NumericArray result, Supplier<Figure> figure) throws IOException {
    write(result, List.of(), figure);
  }

  /** The same for a table. With names for its columns, text keeps its rows under a header. */
  void write(NumericArray result, List<String> columns, Supplier<Figure> figure)
      throws IOException {
    boolean flood = out == null && plot != null && surroundings.outIsTerminal();
    write(result, columns, figure, !flood);
    if (flood) {
      messages.say(
          "wrote " + plot + "; for the numbers too, add --out FILE or redirect the output");
    }
  }

  void write(NumericArray result, Supplier<Figure> figure, boolean print) throws IOException {
    write(result, List.of(), figure, print);
  }

  /** The plot appears only once the result is written, so that a failure leaves neither. */
  private void write(
      NumericArray result, List<String> columns, Supplier<Figure> figure, boolean print)
      throws IOException {
    if (!Numbers.allFinite(result)) {
      throw Failure.badInput(
          "the result overflows "
              + (result.isFloat() ? "single" : "double")
              + " precision; scale the input down");
    }
    if (plot == null) {
      writeResult(result, columns, print);
      return;
    }
    ByteBuffer png = ByteBuffer.wrap(messages.timed("plotting", () -> Png.render(figure.get())));
    try (StagedFile staged = StagedFile.open(plot)) {
      while (png.hasRemaining()) {
        staged.channel().write(png);
      }
      writeResult(result, columns, print);
      staged.commit();
    } catch (IOException e) {
      throw unwritable(plot, e);
    }
  }

  private void writeResult(NumericArray result, List<String> columns, boolean print) {
    NumericArray list = rows ? result : Numbers.flat(result, result.isComplex());
    if (out != null) {
      try {
        messages.timed(
            "writing " + out,
            () -> {
              if (ArrayFormat.keepsShape(out)) {
                ArrayFiles.write(out, result);
              } else if (columns.isEmpty()) {
                ArrayFiles.write(out, list);
              } else {
                writeTable(out, columns, result);
              }
              return out;
            });
      } catch (IOException e) {
        throw unwritable(out, e);
      }
    } else if (print) {
      messages.timed(
          "writing to standard output",
          () -> {
            if (columns.isEmpty()) {
              surroundings.print(stream -> ArrayFiles.writeCsv(stream, list));
            } else {
              surroundings.print(
                  stream -> Chunks.FILES.writeTable(stream, ArrayFormat.COMMAS, columns, result));
            }
            return list;
          });
    }
  }

  private static void writeTable(Path file, List<String> columns, NumericArray rows)
      throws IOException {
    try (StagedFile staged = StagedFile.open(file)) {
      Chunks.FILES.writeTable(
          Channels.newOutputStream(staged.channel()), ArrayFormat.ofOutput(file), columns, rows);
      staged.commit();
    }
  }

  private static Failure unwritable(Path file, IOException cause) {
    boolean named = cause instanceof FileSystemException e && file.toString().equals(e.getFile());
    return Failure.badInput((named ? "" : file + ": cannot be written: ") + cause.getMessage());
  }

  private static void requireNotAnInput(Path output, List<InputFile> inputs) throws IOException {
    for (InputFile input : inputs) {
      for (Path file : ArrayFormat.files(input.path())) {
        if (Files.isRegularFile(output) && Files.exists(file) && Files.isSameFile(output, file)) {
          throw Failure.badInput(
              output + ": the output would replace the input " + file + "; choose another name");
        }
      }
    }
  }

  private static void requireGraphics() {
    try {
      Png.tryOut();
    } catch (OutOfMemoryError e) {
      throw e;
    } catch (Error
        | RuntimeException e) { // AWT throws errors of many kinds when a part is missing.
      throw new Failure(
          ExitStatus.FAILED,
          "plots need Java's java.desktop module, fontconfig and a font; on Debian or Ubuntu,"
              + " install default-jre, fontconfig and fonts-dejavu-core ("
              + e
              + ")");
    }
  }
}
