package org.offgrid.cli.common;

/** How a command ends. Scripts and batch logs rely on these numbers. */
public final class ExitStatus {
  public static final int DONE = 0;
  public static final int FAILED = 1;
  public static final int BAD_INPUT = 2;

  /** The best result has still been written. */
  public static final int NOT_CONVERGED = 3;

  private ExitStatus() {}
}
