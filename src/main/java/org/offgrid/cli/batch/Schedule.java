package org.offgrid.cli.batch;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.offgrid.cli.common.ExitStatus;

/** Hands out a shard's jobs in the file's order, each once the jobs that it needs have ended. */
final class Schedule {
  static final int NO_MORE = -1;

  private final Dependencies dependencies;
  private final Queue<Integer> ready = new PriorityQueue<>();
  private final Map<Integer, Integer> waiting = new HashMap<>();
  private final Map<Integer, Integer> statuses = new TreeMap<>();

  Schedule(Dependencies dependencies, int from, int to) {
    this.dependencies = dependencies;
    for (int job = from; job < to; job++) {
      if (dependencies.needs(job).isEmpty()) {
        ready.add(job);
      } else {
        waiting.put(job, dependencies.needs(job).size());
      }
    }
  }

  synchronized int next() throws InterruptedException {
    while (ready.isEmpty() && !waiting.isEmpty()) {
      wait();
    }
    return ready.isEmpty() ? NO_MORE : ready.remove();
  }

  /** Notes a job's exit status, and returns how many jobs have ended. */
  synchronized int end(int job, int status) {
    statuses.put(job, status);
    for (int reader : dependencies.readers(job)) {
      if (waiting.merge(reader, -1, Integer::sum) == 0) {
        waiting.remove(reader);
        ready.add(reader);
      }
    }
    notifyAll();
    return statuses.size();
  }

  /** Returns the first job that this one needs and that did not succeed, with its status. */
  synchronized Optional<Map.Entry<Integer, Integer>> obstacle(int job) {
    return dependencies.needs(job).stream()
        .map(needed -> Map.entry(needed, statuses.getOrDefault(needed, ExitStatus.FAILED)))
        .filter(entry -> entry.getValue() != ExitStatus.DONE)
        .findFirst();
  }

  /** Returns the jobs that ended with a status of some kind, in order. */
  synchronized List<Integer> ended(Predicate<Integer> kind) {
    return statuses.entrySet().stream()
        .filter(entry -> kind.test(entry.getValue()))
        .map(Map.Entry::getKey)
        .toList();
  }
}
