package org.offgrid.io.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@DisabledOnOs(OS.WINDOWS)
class StagedFileTest {
  @TempDir Path folder;

  private static void write(Path file, String text) throws IOException {
    try (StagedFile staged = StagedFile.open(file)) {
      staged.channel().write(UTF_8.encode(text));
      staged.commit();
    }
  }

  @Test
  void anUnfinishedWriteLeavesTheEarlierFileAndNothingElse() throws IOException {
    Path file = Files.writeString(folder.resolve("out.csv"), "earlier");
    try (StagedFile staged = StagedFile.open(file)) {
      staged.channel().write(UTF_8.encode("half"));
      assertThat(file).hasContent("earlier");
    }
    assertThat(file).hasContent("earlier");
    assertThat(folder.toFile().list()).containsExactly("out.csv");
  }

  @Test
  void aNewFileHasOrdinaryPermissionsAndAReplacedOneKeepsItsOwn() throws IOException {
    Path file = folder.resolve("out.csv");
    write(file, "first");
    assertThat(Files.getPosixFilePermissions(file))
        .isEqualTo(Files.getPosixFilePermissions(Files.createFile(folder.resolve("ordinary"))));
    Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-r-----"));
    write(file, "second");
    assertThat(file).hasContent("second");
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
        .isEqualTo("rw-r-----");
  }

  @Test
  void aLinkStaysALinkWhetherOrNotItsTargetExists() throws IOException {
    Path link = Files.createSymbolicLink(folder.resolve("link.csv"), Path.of("target.csv"));
    for (String text : new String[] {"first", "second"}) {
      write(link, text);
      assertThat(link).isSymbolicLink();
      assertThat(folder.resolve("target.csv")).hasContent(text);
    }
  }

  @Test
  void aPipeIsWrittenAndNotReplaced() throws Exception {
    Path pipe = folder.resolve("pipe");
    assertThat(new ProcessBuilder("mkfifo", pipe.toString()).start().waitFor()).isZero();
    StagedFile.check(pipe);
    FutureTask<String> reader = new FutureTask<>(() -> Files.readString(pipe));
    new Thread(reader).start();
    write(pipe, "through");
    assertThat(reader.get(30, TimeUnit.SECONDS)).isEqualTo("through");
    assertThat(Files.isRegularFile(pipe)).isFalse();
  }

  @Test
  void aPathThatCannotBeWrittenIsRefusedWithTheCause() throws IOException {
    assertThatThrownBy(() -> StagedFile.check(folder)).hasMessageContaining("is a folder");
    assertThatThrownBy(() -> StagedFile.check(folder.resolve("no/out.csv")))
        .hasMessageContaining("does not exist");
    Path loop = Files.createSymbolicLink(folder.resolve("loop"), Path.of("loop"));
    assertThatThrownBy(() -> StagedFile.check(loop)).hasMessageContaining("form a loop");
  }
}
