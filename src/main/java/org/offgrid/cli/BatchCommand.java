package org.offgrid.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.offgrid.Engine;
import org.offgrid.cli.batch.Batch;
import org.offgrid.cli.batch.Shard;
import org.offgrid.cli.common.ExitStatus;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "batch",
    description = {
      "Run a file of commands, one a line, in one process.",
      "Each needs --out or --plot. A job that reads another's output waits for it. Run again, a batch redoes only what is unfinished or has changed. Its log is JOBS.log.jsonl."
    },
    sortOptions = false,
    footerHeading = "%nExample:%n",
    footer = "  offgrid batch jobs.txt")
@SuppressWarnings("NullAway.Init") // picocli sets required parameters.
final class BatchCommand {
  @Parameters(paramLabel = "JOBS", description = "The commands, without the word offgrid.")
  Path jobs;

  @Option(
      names = "--shard",
      paramLabel = "I/N",
      description = "Run the I-th of N equal runs of consecutive jobs. I counts from 1.")
  @Nullable String shard;

  @Option(names = "--dry-run", description = "Check the file, and list the jobs that would be run.")
  boolean dryRun;

  @Option(
      names = "--device",
      paramLabel = "NAME",
      description =
          "auto (default): a worker for each GPU, or else one on the CPU; cuda: one for each GPU; cuda:N; cpu.")
  String device = DeviceName.AUTO;

  @Option(
      names = "--threads",
      paramLabel = "N",
      converter = Converters.Positive.class,
      description = "Most CPU threads, shared among the workers. Default: one for each core.")
  int threads = Runtime.getRuntime().availableProcessors();

  @Option(names = "--verbose", description = "As if every job had --verbose.")
  boolean verbose;

  int run(Surroundings surroundings, Messages messages) throws IOException, InterruptedException {
    DeviceName choice = DeviceName.parse(device, threads);
    Path file = surroundings.folder().resolve(jobs);
    try (BatchRunner runner = new BatchRunner(file, surroundings, messages, verbose)) {
      Batch<BatchWorker> batch =
          new Batch<>(
              file, surroundings.folder(), shard == null ? Shard.ALL : Shard.parse(shard), runner);
      return dryRun
          ? batch.preview(
              line -> surroundings.print(out -> out.write((line + "\n").getBytes(UTF_8))))
          : batch.run(() -> runner.hire(devices(choice)), messages);
    }
  }

  private static List<DeviceName> devices(DeviceName choice) {
    boolean all = choice.name().equals(DeviceName.AUTO) || choice.name().equals(DeviceName.CUDA);
    List<Integer> gpus = all ? Engine.gpus() : choice.isGpu() ? List.of(choice.gpu()) : List.of();
    if (choice.isGpu() && (!all || gpus.isEmpty())) {
      choice.open().close(); // Says what is missing, once and not for every job.
    }
    if (gpus.isEmpty() && choice.isGpu()) {
      throw new Failure(ExitStatus.FAILED, "no GPU passes its trial transform; see offgrid doctor");
    }
    int threads = Math.max(1, choice.threads() / Math.max(1, gpus.size()));
    return gpus.isEmpty()
        ? List.of(new DeviceName(DeviceName.CPU, threads))
        : gpus.stream().map(gpu -> new DeviceName("cuda:" + gpu, threads)).toList();
  }
}
