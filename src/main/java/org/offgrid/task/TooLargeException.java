package org.offgrid.task;

import java.util.Locale;

/** A job needs more memory than there is, or a longer array than the device can address. */
public final class TooLargeException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** The bytes the job needs. */
  private final long bytesNeeded;

  /** The bytes it may have. */
  private final long limit;

  /**
   * Describes a refusal.
   *
   * @param what what needs the memory, such as "the oversampled grid"
   * @param bytesNeeded the bytes needed, as a double because the count may overflow a long
   * @param limit the bytes allowed
   * @param cause where the limit comes from, and how to raise it if that can be done
   */
  public TooLargeException(String what, double bytesNeeded, long limit, String cause) {
    super(
        what
            + " needs "
            + bytes(bytesNeeded)
            + ", but the limit is "
            + bytes((double) limit)
            + ": "
            + cause);
    this.bytesNeeded = (long) bytesNeeded;
    this.limit = limit;
  }

  /** {@return the bytes the job needs, or {@link Long#MAX_VALUE} if it needs even more} */
  public long bytesNeeded() {
    return bytesNeeded;
  }

  /** {@return the bytes the job may have} */
  public long limit() {
    return limit;
  }

  private static String bytes(double count) {
    if (count >= 1e18) {
      return String.format(Locale.ROOT, "%.3g bytes", count);
    }
    return count >= 0x1p30
        ? String.format(Locale.ROOT, "%.0f bytes (%.1f GiB)", count, count / 0x1p30)
        : String.format(Locale.ROOT, "%.0f bytes (%.1f MiB)", count, count / 0x1p20);
  }
}
