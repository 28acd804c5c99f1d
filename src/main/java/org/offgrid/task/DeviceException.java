package org.offgrid.task;

import org.jspecify.annotations.Nullable;

/** A GPU cannot be used, or has failed. The message says why, and what to do if that is known. */
public final class DeviceException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /**
   * Describes a failure.
   *
   * @param message what went wrong
   * @param cause the underlying error, or null
   */
  public DeviceException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
