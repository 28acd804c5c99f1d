package org.offgrid.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** Runs a test's main class in a JVM with other flags. */
public final class OtherJvm {
  private OtherJvm() {}

  /** Returns all that the program printed, after checking that it ended by itself and well. */
  public static String run(Class<?> main, String... flags)
      throws IOException, InterruptedException {
    return run(main, System.getProperty("java.class.path"), Map.of(), flags);
  }

  /** The same, with another class path and more environment variables. */
  public static String run(
      Class<?> main, String classPath, Map<String, String> environment, String... flags)
      throws IOException, InterruptedException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of(flags));
    command.addAll(List.of("-cp", classPath, main.getName()));
    Path log = Files.createTempFile("offgrid-jvm", ".log");
    ProcessBuilder builder =
        new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile());
    builder.environment().putAll(environment);
    Process process = builder.start();
    try {
      assertThat(process.waitFor(2, TimeUnit.MINUTES)).as("the JVM ends").isTrue();
      String output = Files.readString(log);
      assertThat(process.exitValue()).as(output).isZero();
      return output;
    } finally {
      process.destroyForcibly();
      Files.delete(log);
    }
  }
}
