package org.offgrid.testing;

import org.hipparchus.linear.RealMatrix;
import org.offgrid.DeviceVector;
import org.offgrid.Engine;
import org.offgrid.LinearOperator;
import org.offgrid.Precision;
import org.offgrid.Space;

/** A real matrix as an operator, written as a user would, against the public API alone. */
public record DenseOperator(Engine engine, RealMatrix matrix) implements LinearOperator {
  @Override
  public Space domain() {
    return new Space(matrix.getColumnDimension(), false, Precision.DOUBLE);
  }

  @Override
  public Space range() {
    return new Space(matrix.getRowDimension(), false, Precision.DOUBLE);
  }

  @Override
  public void forward(DeviceVector in, DeviceVector out) {
    out.copyFrom(matrix.operate(in.toArray()));
  }

  @Override
  public void adjoint(DeviceVector in, DeviceVector out) {
    out.copyFrom(matrix.preMultiply(in.toArray()));
  }
}
