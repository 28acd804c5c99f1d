package org.offgrid.testing;

import org.offgrid.Engine;

/** The engine on which the contract tests run. Each kind of kernel gets a JVM of its own. */
public final class Engines {
  /** Tags the tests that are repeated for every kind of kernel. */
  public static final String CONTRACT = "contract";

  public static final Engine SHARED = open();

  private Engines() {}

  public static Engine open() {
    return Engine.cpu(2);
  }
}
