package org.offgrid.cli.demo;

import org.offgrid.Engine;
import org.offgrid.cli.plot.Figure;
import org.offgrid.io.NumericArray;
import org.offgrid.task.Progress;

/** A problem that needs no input and whose answer is known. */
@FunctionalInterface
public interface Demo {
  /** The computed answer, its picture, and a few lines on what was done and how well. */
  record Outcome(NumericArray result, Figure figure, String report) {}

  /** Solves the problem. */
  Outcome run(Engine engine, double tolerance, Progress progress);
}
