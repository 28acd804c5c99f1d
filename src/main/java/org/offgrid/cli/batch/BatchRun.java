package org.offgrid.cli.batch;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletionService;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorCompletionService;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.offgrid.cli.common.ExitStatus;
import org.offgrid.task.Progress;

/**
 * The threads of a batch. There is a reader for each worker, which gets one job ready while the
 * others compute, and hands it to whichever worker is free first.
 */
final class BatchRun<W> {
  private static final long OFFER_MILLIS = 10;

  private final Batch<W> batch;
  private final Schedule schedule;
  private final History history;
  private final Fingerprints fingerprints;
  private final JobLog log;
  private final Progress progress;
  private final AtomicInteger kept = new AtomicInteger();

  /** An empty offer tells a worker to end. */
  private final BlockingQueue<Optional<Consumer<W>>> handover = new SynchronousQueue<>(true);

  BatchRun(
      Batch<W> batch,
      Schedule schedule,
      History history,
      Fingerprints fingerprints,
      JobLog log,
      Progress progress) {
    this.batch = batch;
    this.schedule = schedule;
    this.history = history;
    this.fingerprints = fingerprints;
    this.log = log;
    this.progress = progress;
  }

  /** How many jobs an earlier run had done. */
  int kept() {
    return kept.get();
  }

  /** Returns once every job has ended. */
  void on(List<W> team) {
    ExecutorService threads = Executors.newFixedThreadPool(2 * team.size());
    CompletionService<Boolean> ends = new ExecutorCompletionService<>(threads);
    List<Future<Boolean>> readers = new ArrayList<>();
    List<Future<Boolean>> workers = new ArrayList<>();
    try {
      for (W worker : team) {
        readers.add(ends.submit(this::read));
        workers.add(ends.submit(() -> work(worker)));
      }
      // A thread that breaks is noticed here at once, and not left for the others to wait for.
      while (!readers.stream().allMatch(Future::isDone)) {
        ends.take().get();
      }
      while (!workers.stream().allMatch(Future::isDone)) {
        handover.offer(Optional.empty(), OFFER_MILLIS, TimeUnit.MILLISECONDS);
      }
      for (Future<Boolean> thread : Stream.concat(readers.stream(), workers.stream()).toList()) {
        thread.get();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("the batch was interrupted");
    } catch (ExecutionException e) {
      throw new IllegalStateException("a thread of the batch broke down", e.getCause());
    } finally {
      threads.shutdownNow();
    }
  }

  private boolean work(W worker) throws InterruptedException {
    while (batch.runner.goesOn(worker) && workOnce(worker)) {
      // The job's inputs are let go before the next arrives.
    }
    return true;
  }

  private boolean workOnce(W worker) throws InterruptedException {
    Optional<Consumer<W>> job = handover.take();
    job.ifPresent(work -> work.accept(worker));
    return job.isPresent();
  }

  private boolean read() throws InterruptedException {
    for (int job = schedule.next(); job != Schedule.NO_MORE; job = schedule.next()) {
      try {
        prepare(job);
      } catch (IOException e) {
        refuse(job, ExitStatus.BAD_INPUT, unreadable(e));
      }
    }
    return true;
  }

  private void prepare(int job) throws IOException, InterruptedException {
    Task task = batch.tasks.get(job);
    Optional<Map.Entry<Integer, Integer>> obstacle = schedule.obstacle(job);
    if (task.fault() != null) {
      refuse(job, ExitStatus.BAD_INPUT, task.fault());
    } else if (obstacle.isPresent()) {
      refuse(
          job,
          ExitStatus.FAILED,
          "it reads the output of line "
              + batch.tasks.get(obstacle.get().getKey()).line().number()
              + (obstacle.get().getValue() == ExitStatus.NOT_CONVERGED
                  ? ", which did not converge"
                  : ", which failed"));
    } else {
      // Taken before the reading, so that a change in between makes the next run redo the job.
      List<Fingerprint> inputs = fingerprints.of(task.reads(), false);
      OptionalInt earlier = history.status(task, inputs);
      if (earlier.isPresent()) {
        kept.addAndGet(earlier.getAsInt() == ExitStatus.DONE ? 1 : 0);
        end(job, earlier.getAsInt());
      } else {
        Function<W, Outcome> work = batch.runner.prepare(task);
        handover.put(Optional.of(worker -> run(job, inputs, () -> work.apply(worker))));
      }
    }
  }

  private void run(int job, List<Fingerprint> inputs, Supplier<Outcome> work) {
    Task task = batch.tasks.get(job);
    Instant started = Instant.now();
    long start = System.nanoTime();
    Outcome outcome = work.get();
    double seconds = (System.nanoTime() - start) / 1e9;
    try {
      List<Fingerprint> outputs =
          Outcome.isFinished(outcome.status()) ? fingerprints.of(task.writes(), true) : List.of();
      log.add(LogEntry.of(task.line(), outcome, started, seconds, inputs, outputs));
      end(job, outcome.status());
    } catch (IOException e) {
      refuse(job, ExitStatus.FAILED, unreadable(e));
    }
  }

  private static String unreadable(IOException e) {
    return e instanceof AccessDeniedException denied
        ? denied.getFile() + ": permission denied"
        : "one of its files cannot be read: " + e.getMessage();
  }

  private void refuse(int job, int status, String why) {
    JobLine line = batch.tasks.get(job).line();
    batch.runner.say(Batch.place(batch.file, line) + "error: " + why);
    log.add(
        LogEntry.of(line, new Outcome(status, null, why), Instant.now(), 0, List.of(), List.of()));
    end(job, status);
  }

  private void end(int job, int status) {
    progress.report("jobs", schedule.end(job, status), batch.to - batch.from);
  }
}
