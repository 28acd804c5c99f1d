package org.offgrid.cli.batch;

import org.jspecify.annotations.Nullable;
import org.offgrid.cli.common.ExitStatus;

/**
 * How a job ended.
 *
 * @param status the exit status that it would have had on its own
 * @param device such as cpu or cuda:1; null if it used none
 * @param error the message with which it failed
 */
public record Outcome(int status, @Nullable String device, @Nullable String error) {

  /**
   * Whether a job with this status wrote its results, so that running it again would add nothing.
   */
  static boolean isFinished(int status) {
    return status == ExitStatus.DONE || status == ExitStatus.NOT_CONVERGED;
  }

  /** The word for it in the log. */
  String word() {
    return status == ExitStatus.DONE
        ? "done"
        : status == ExitStatus.NOT_CONVERGED ? "not-converged" : "failed";
  }
}
