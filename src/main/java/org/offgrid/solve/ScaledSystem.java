package org.offgrid.solve;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.offgrid.DeviceVector;
import org.offgrid.Engine;
import org.offgrid.LinearOperator;
import org.offgrid.Space;
import org.offgrid.internal.check.Arguments;
import org.offgrid.internal.device.Bridge;
import org.offgrid.internal.device.Buffer;
import org.offgrid.internal.device.Elementwise;
import org.offgrid.internal.device.Resources;

/**
 * The system By = c with B = √W·A·D, c = √W·b and x = Dy, and the device vectors that solving it
 * takes. Data, weights and damping are scaled to about 1, so that squared norms cannot overflow.
 */
final class ScaledSystem {
  /** A device vector together with its buffer. */
  record Vector(DeviceVector handle, Buffer buffer) {}

  final Elementwise ops;
  final Space domain;
  final Space range;
  final Vector data;

  /** Whether more real equations count than there are real unknowns. */
  final boolean overdetermined;

  private final LinearOperator operator;
  private final Resources resources;
  private final int dataExponent;
  private final @Nullable Buffer rootWeights;
  private final @Nullable Buffer damping;

  /** Ones for the unknowns that damping does not fix at zero, or null if it fixes none. */
  private final @Nullable Buffer free;

  private final @Nullable Vector damped;
  private final @Nullable Vector weighted;

  ScaledSystem(
      LinearOperator operator,
      double[] values,
      double @Nullable [] weights,
      double @Nullable [] factors,
      Resources resources) {
    this.operator = operator;
    this.resources = resources;
    ops = Bridge.device(operator.engine()).elementwise();
    domain = operator.domain();
    range = operator.range();
    overdetermined = active(range, weights) > active(domain, factors);
    double[] roots = weights == null ? null : normalized(weights, 0.5);
    rootWeights = roots == null ? null : upload(range, roots);
    weighted = weights == null ? null : allocate(range);
    damping = factors == null ? null : upload(domain, normalized(factors, 1));
    damped = factors == null ? null : allocate(domain);
    free =
        factors == null || Arrays.stream(factors).allMatch(factor -> factor > 0)
            ? null
            : upload(domain, Arrays.stream(factors).map(Math::signum).toArray());

    // Weighted before they are scaled: a masked value may be huge.
    Arguments.largest(values, "the data");
    double[] rightSide = values.clone();
    int parts = range.complex() ? 2 : 1;
    if (roots != null && values.length == range.length()) {
      Arrays.setAll(rightSide, i -> roots[i / parts] * values[i]);
    }
    double largest = Arguments.largest(rightSide, "the data");
    dataExponent = largest == 0 ? 0 : Math.getExponent(largest);
    Arrays.setAll(rightSide, i -> Math.scalb(rightSide[i], -dataExponent));
    data = allocate(range);
    data.handle().copyFrom(rightSide);
  }

  /** Returns a vector of zeros that lives as long as the resources given to this system. */
  Vector allocate(Space space) {
    Engine engine = operator.engine();
    DeviceVector vector = engine.allocate(space);
    resources.add(vector::close);
    return new Vector(vector, Bridge.buffer(vector, engine, space, "a solver's vector"));
  }

  /** Returns a vector with one real number for each entry of a space. */
  Vector allocateFactors(Space space) {
    return allocate(new Space(space.size(), false, space.precision()));
  }

  void forward(Vector in, Vector out) {
    operator.forward(scaled(damping, domain, in, damped).handle(), out.handle());
    scaled(rootWeights, range, out, out);
  }

  /**
   * Applies Bᴴ, and returns the result's squared norm before damping. Convergence is judged by
   * that: strong damping would hide all that the high modes still lack.
   */
  double adjoint(Vector in, Vector out) {
    operator.adjoint(scaled(rootWeights, range, in, weighted).handle(), out.handle());
    double undamped = normSquared(scaled(free, domain, out, out));
    scaled(damping, domain, out, out);
    return undamped;
  }

  boolean isDamped() {
    return damping != null;
  }

  double normSquared(Vector vector) {
    return ops.dot(vector.buffer(), vector.buffer());
  }

  /** Downloads the x that belongs to y. */
  double[] coefficients(Vector y) {
    double[] x = scaled(damping, domain, y, damped).handle().toArray();
    Arrays.setAll(x, i -> Math.scalb(x[i], dataExponent));
    return x;
  }

  /** Returns the input times the factors, in {@code out}, or the input itself if there are none. */
  private Vector scaled(@Nullable Buffer factors, Space space, Vector in, @Nullable Vector out) {
    if (factors == null || out == null) {
      return in;
    }
    ops.scale(factors, space.complex(), in.buffer(), out.buffer());
    return out;
  }

  private Buffer upload(Space space, double[] factors) {
    Vector vector = allocateFactors(space);
    vector.handle().copyFrom(factors);
    return vector.buffer();
  }

  private static double[] normalized(double[] factors, double power) {
    double largest = Arrays.stream(factors).max().orElse(1);
    return Arrays.stream(factors).map(factor -> Math.pow(factor / largest, power)).toArray();
  }

  private static long active(Space space, double @Nullable [] factors) {
    long entries =
        factors == null ? space.size() : Arrays.stream(factors).filter(f -> f > 0).count();
    return space.complex() ? 2 * entries : entries;
  }
}
