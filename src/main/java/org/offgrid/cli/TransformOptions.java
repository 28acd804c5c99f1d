package org.offgrid.cli;

import org.offgrid.LinearOperator;
import org.offgrid.Precision;
import org.offgrid.io.NumericArray;
import picocli.CommandLine.Option;

/** The options of every {@code nfft} command, and the application of a plan to a file's values. */
class TransformOptions {
  @Option(
      names = "--sign",
      paramLabel = "SIGN",
      order = 50,
      converter = Converters.Sign.class,
      description = "Of the forward transform's exponent: -1 (default) or +1.")
  int sign = -1;

  @Option(
      names = "--precision",
      paramLabel = "TYPE",
      order = 53,
      description = "double (default) or float.")
  Precision precision = Precision.DOUBLE;

  /** Applies a plan or its adjoint, and gives the result the batch's axis and a member's shape. */
  NumericArray apply(
      Messages messages,
      LinearOperator plan,
      boolean adjoint,
      Values input,
      int batch,
      int... member) {
    int[] shape = member;
    if (batch != Values.NO_BATCH) {
      shape = new int[member.length + 1];
      shape[0] = batch;
      System.arraycopy(member, 0, shape, 1, member.length);
    }
    String stage = adjoint ? "adjoint transform" : "forward transform";
    if (precision == Precision.FLOAT) {
      float[] in = Numbers.interleavedFloats(input.array());
      if (!Numbers.allFinite(NumericArray.real(in))) {
        throw Failure.badInput(input.file() + ": holds a number too large for --precision float");
      }
      return NumericArray.complex(
          messages.timed(stage, () -> adjoint ? plan.adjoint(in) : plan.forward(in)), shape);
    }
    double[] in = Numbers.interleaved(input.array());
    return NumericArray.complex(
        messages.timed(stage, () -> adjoint ? plan.adjoint(in) : plan.forward(in)), shape);
  }
}
