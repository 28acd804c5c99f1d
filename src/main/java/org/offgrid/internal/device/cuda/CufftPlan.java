package org.offgrid.internal.device.cuda;

import java.util.Arrays;
import jcuda.Pointer;
import jcuda.jcufft.JCufft;
import jcuda.jcufft.cufftHandle;
import jcuda.jcufft.cufftResult;
import jcuda.jcufft.cufftType;
import jcuda.runtime.cudaStream_t;
import org.offgrid.internal.device.Modes;
import org.offgrid.internal.device.Resource;
import org.offgrid.internal.device.Resources;
import org.offgrid.internal.device.Scalar;
import org.offgrid.task.DeviceException;

/** A cuFFT plan on the engine's stream and workspace. Use it inside {@link Context#run}. */
final class CufftPlan implements Resource {
  private final CudaDevice device;
  private final Scalar scalar;
  private final cufftHandle handle = new cufftHandle();
  private final long[] workBytes = new long[1];
  private final Resource plan;

  CufftPlan(CudaDevice device, Scalar scalar, int[] shape, long members) {
    this.device = device;
    this.scalar = scalar;
    check(JCufft.cufftCreate(handle), "cufftCreate");
    try (Resources owned = new Resources()) {
      owned.add(device.context.own("an FFT plan", () -> JCufft.cufftDestroy(handle)));
      check(JCufft.cufftSetAutoAllocation(handle, 0), "cufftSetAutoAllocation");
      long[] lengths = Arrays.stream(shape).asLongStream().toArray();
      long cells = (long) Modes.product(shape);
      int type = scalar == Scalar.DOUBLE ? cufftType.CUFFT_Z2Z : cufftType.CUFFT_C2C;
      check(
          JCufft.cufftMakePlanMany64(
              handle,
              shape.length,
              lengths,
              null,
              1,
              cells,
              null,
              1,
              cells,
              type,
              members,
              workBytes),
          "cufftMakePlanMany64");
      check(
          JCufft.cufftSetStream(handle, new cudaStream_t(device.context.stream)), "cufftSetStream");
      plan = owned.transfer();
    }
  }

  static int version() {
    int[] version = new int[1];
    check(JCufft.cufftGetVersion(version), "cufftGetVersion");
    return version[0];
  }

  /** cuFFT's directions are the signs of the exponent. */
  void execute(long address, int sign) {
    if (workBytes[0] > 0) {
      check(
          JCufft.cufftSetWorkArea(handle, Memory.pointer(device.workspace.reserve(workBytes[0]))),
          "cufftSetWorkArea");
    }
    Pointer data = Memory.pointer(address);
    check(
        scalar == Scalar.DOUBLE
            ? JCufft.cufftExecZ2Z(handle, data, data, sign)
            : JCufft.cufftExecC2C(handle, data, data, sign),
        "cufftExec");
  }

  @Override
  public void close() {
    plan.close();
  }

  private static void check(int status, String call) {
    if (status != cufftResult.CUFFT_SUCCESS) {
      throw new DeviceException(call + " failed with " + cufftResult.stringFor(status), null);
    }
  }
}
