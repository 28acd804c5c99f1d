package org.offgrid.cli.batch;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.offgrid.cli.common.ExitStatus;
import org.offgrid.io.internal.HeapGuard;
import org.offgrid.io.internal.StagedFile;
import org.offgrid.task.Progress;

/**
 * A job file, or a shard of one, whose jobs are known to fit together.
 *
 * @param <W> the runner's kind of worker
 */
public final class Batch<W> {
  final Path file;
  final Runner<W> runner;
  final List<Task> tasks;
  final int from;
  final int to;
  private final Path folder;
  private final Shard shard;
  private final Dependencies dependencies;

  /**
   * Reads the whole file, so that every shard refuses the same faults.
   *
   * @param folder where the jobs' relative file names start
   */
  public Batch(Path file, Path folder, Shard shard, Runner<W> runner) throws IOException {
    this.file = file;
    this.folder = folder;
    this.shard = shard;
    this.runner = runner;
    tasks = HeapGuard.read(file, () -> JobFile.read(file).stream().map(runner::describe).toList());
    dependencies = HeapGuard.read(file, () -> new Dependencies(file, tasks, shard));
    from = (int) shard.from(tasks.size());
    to = (int) shard.to(tasks.size());
  }

  /** Starts a message about a job. */
  public static String place(Path file, JobLine line) {
    return file + ", line " + line.number() + ": ";
  }

  /** Runs what is not finished, and returns the exit status. */
  public int run(Supplier<List<W>> workers, Progress progress) throws IOException {
    if (from == to) {
      runner.say(file + ": " + (tasks.isEmpty() ? "has no jobs" : "this shard has no jobs"));
      return ExitStatus.DONE;
    }
    ShardLock lock = new ShardLock(file, shard, this::warn);
    try (lock) {
      Fingerprints fingerprints = new Fingerprints(folder);
      History history = new History(file, fingerprints, this::warn);
      List<W> team = workers.get();
      Schedule schedule = new Schedule(dependencies, from, to);
      StagedFile.discardDrafts(outputs(IntStream.range(from, to).boxed().toList()));
      try (JobLog log = JobLog.open(file, shard)) {
        BatchRun<W> run = new BatchRun<>(this, schedule, history, fingerprints, log, progress);
        run.on(team);
        StagedFile.discardReplaced(outputs(schedule.ended(status -> status == ExitStatus.DONE)));
        return summarise(schedule, run.kept(), log);
      }
    }
  }

  /** Tells what {@link #run} would do, changes nothing, and returns the exit status. */
  public int preview(Consumer<String> out) throws IOException, InterruptedException {
    Fingerprints fingerprints = new Fingerprints(folder);
    History history = new History(file, fingerprints, this::warn);
    Schedule schedule = new Schedule(dependencies, from, to);
    int status = ExitStatus.DONE;
    for (Task task : tasks) {
      if (task.fault() != null) {
        runner.say(place(file, task.line()) + "error: " + task.fault());
        status = ExitStatus.BAD_INPUT;
      }
    }
    for (int job = schedule.next(); job != Schedule.NO_MORE; job = schedule.next()) {
      Task task = tasks.get(job);
      boolean finished =
          schedule.obstacle(job).isEmpty()
              && history.knows(task) // Else there is no call to read its inputs.
              && history.status(task, fingerprints.of(task.reads(), false)).isPresent();
      if (task.fault() == null) {
        out.accept(place(file, task.line()) + (finished ? "finished" : "to run"));
      }
      schedule.end(job, finished ? ExitStatus.DONE : ExitStatus.FAILED);
    }
    return status;
  }

  private List<Path> outputs(List<Integer> jobs) {
    return jobs.stream().flatMap(job -> tasks.get(job).writes().stream()).toList();
  }

  private int summarise(Schedule schedule, int kept, JobLog log) {
    List<Integer> unconverged = schedule.ended(status -> status == ExitStatus.NOT_CONVERGED);
    List<Integer> failed = schedule.ended(status -> !Outcome.isFinished(status));
    runner.say(
        file
            + ": "
            + (to - from - failed.size() - unconverged.size())
            + " of "
            + (to - from)
            + " done"
            + (kept == 0 ? "" : " (" + kept + " by an earlier run)")
            + lines(unconverged, "not converged")
            + lines(failed, "failed")
            + "; the log is "
            + log.file());
    Optional<String> unwritten = log.unwritten();
    unwritten.ifPresent(
        why ->
            runner.say(
                "error: " + why + "; the results stay, but jobs that it lacks will be run again"));
    if (unwritten.isPresent() || !failed.isEmpty()) {
      return ExitStatus.FAILED;
    }
    return unconverged.isEmpty() ? ExitStatus.DONE : ExitStatus.NOT_CONVERGED;
  }

  private String lines(List<Integer> jobs, String fate) {
    int shown = 10;
    return jobs.isEmpty()
        ? ""
        : jobs.stream()
            .limit(shown)
            .map(job -> String.valueOf(tasks.get(job).line().number()))
            .collect(
                Collectors.joining(
                    ", ",
                    ", " + jobs.size() + " " + fate + (jobs.size() == 1 ? " (line " : " (lines "),
                    jobs.size() > shown ? ", ...)" : ")"));
  }

  private void warn(String message) {
    runner.say("warning: " + message);
  }
}
