package org.offgrid.task;

/**
 * Hears how far long work has come. It is called on the thread that started the work.
 *
 * <p>To stop the work, interrupt that thread: the call then ends with a {@link
 * java.util.concurrent.CancellationException}, and the thread stays interrupted.
 */
@FunctionalInterface
public interface Progress {
  /** Ignores every report. */
  Progress NONE = (stage, done, total) -> {};

  /**
   * Reports one step. A stage may end before {@code done} reaches {@code total}, as a solver that
   * converges does.
   *
   * @param stage what is being done, in a few words
   * @param done the steps of this stage that are finished
   * @param total the most steps this stage can take
   */
  void report(String stage, long done, long total);
}
