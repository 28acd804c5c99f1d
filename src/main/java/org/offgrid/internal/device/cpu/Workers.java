package org.offgrid.internal.device.cpu;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.CancellationException;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** Runs numbered tasks on the caller's thread and, where that pays, on helper threads. */
final class Workers {
  /** One of the numbered tasks. The scratch memory is its own until it returns. */
  interface Task {
    void run(int index, Scratch scratch);
  }

  /** A task over the indices from {@code from} up to, but not including, {@code to}. */
  interface RangeTask {
    void run(int from, int to);
  }

  /** Less work than this does not repay waking a thread. */
  private static final double SECONDS_PER_WORKER = 1.5e-4;

  private static final int IDLE_SECONDS = 10;
  private static final int SPINS_BEFORE_SLEEP = 4000;

  private final int threads;
  private final ThreadPoolExecutor helpers;
  private final Deque<Scratch> idleScratch = new ArrayDeque<>();

  Workers(int threads) {
    this.threads = threads;
    int size = Math.max(1, threads - 1);
    helpers =
        new ThreadPoolExecutor(
            size,
            size,
            IDLE_SECONDS,
            TimeUnit.SECONDS,
            new LinkedBlockingQueue<>(),
            Workers::daemon);
    helpers.allowCoreThreadTimeOut(true);
  }

  int threads() {
    return threads;
  }

  /**
   * Runs tasks 0 to {@code tasks − 1} and waits for them. They start in order, and one that has
   * started is never abandoned, so a task may wait for an earlier one.
   *
   * @param seconds a guess at their total time on one thread
   * @throws CancellationException if the calling thread is interrupted
   */
  void forEach(int tasks, double seconds, Task task) {
    Job job = new Job(tasks, task);
    int workers = (int) Math.min(Math.min(threads, tasks), seconds / SECONDS_PER_WORKER);
    try {
      for (int i = 1; i < workers; i++) {
        helpers.execute(job::help);
      }
    } catch (RejectedExecutionException closedMeanwhile) {
      // The caller does all the work.
    } finally {
      job.work();
      job.finish();
    }
  }

  /** Runs a task over consecutive ranges of {@code step} indices that make up 0 to {@code size}. */
  void forRanges(int size, int step, double seconds, RangeTask task) {
    forEach(
        ceilDiv(size, step),
        seconds,
        (index, scratch) -> task.run(index * step, (int) Math.min(size, (index + 1L) * step)));
  }

  void close() {
    helpers.shutdown();
    synchronized (idleScratch) {
      idleScratch.clear();
    }
  }

  static int ceilDiv(int size, int step) {
    return -Math.floorDiv(-size, step);
  }

  private static Thread daemon(Runnable body) {
    Thread thread = new Thread(body, "offgrid-worker");
    thread.setDaemon(true);
    return thread;
  }

  private Scratch borrow() {
    synchronized (idleScratch) {
      return idleScratch.isEmpty() ? new Scratch() : idleScratch.pop();
    }
  }

  private void giveBack(Scratch scratch) {
    synchronized (idleScratch) {
      idleScratch.push(scratch);
    }
  }

  private final class Job {
    private final int tasks;
    private final Task task;
    private final AtomicInteger next = new AtomicInteger();
    private final AtomicInteger helping = new AtomicInteger();
    private volatile @Nullable Throwable failure;

    Job(int tasks, Task task) {
      this.tasks = tasks;
      this.task = task;
    }

    void help() {
      helping.incrementAndGet();
      try {
        work();
      } finally {
        synchronized (this) {
          helping.decrementAndGet();
          notifyAll();
        }
      }
    }

    void work() {
      if (next.get() >= tasks) {
        return;
      }
      try {
        Scratch scratch = borrow();
        while (failure == null) {
          if (Thread.currentThread().isInterrupted()) {
            throw new CancellationException("the thread was interrupted");
          }
          int index = next.getAndIncrement();
          if (index >= tasks) {
            break;
          }
          task.run(index, scratch);
        }
        giveBack(scratch);
      } catch (RuntimeException | Error e) {
        failure = e;
      }
    }

    /** Waits for the helpers that took a task. Any that start later find nothing left to take. */
    void finish() {
      for (int spin = 0; spin < SPINS_BEFORE_SLEEP && helping.get() > 0; spin++) {
        Thread.onSpinWait();
      }
      boolean interrupted = false;
      synchronized (this) {
        while (helping.get() > 0) {
          try {
            wait();
          } catch (InterruptedException e) {
            interrupted = true;
          }
        }
      }
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
      if (failure instanceof RuntimeException exception) {
        throw exception;
      }
      if (failure instanceof Error error) {
        throw error;
      }
    }
  }
}
