package org.offgrid.internal.device.cuda;

import static org.offgrid.internal.device.cuda.Status.check;

import java.util.Arrays;
import jcuda.Pointer;
import jcuda.driver.CUfunction;
import jcuda.driver.CUfunction_attribute;
import jcuda.driver.JCudaDriver;
import org.offgrid.internal.device.Buffer;

/**
 * A loaded kernel. An argument is a {@link Buffer} for a pointer; an {@code Integer}, {@code Long}
 * or {@code Double}; or an array of one of these types for a struct of such fields.
 */
final class Kernel {
  /** The block size of kernels that loop over their work. */
  static final int THREADS = 256;

  /** Enough blocks to fill any GPU several times. */
  private static final int MAX_LOOPING_BLOCKS = 4096;

  /** A block's static and dynamic shared memory, unless the kernel asks for more. */
  private static final int DEFAULT_SHARED_BYTES = 48 << 10;

  /** Blocks along x, blocks along y, threads in a block, and its dynamic shared memory. */
  record Launch(long blocks, long members, int threads, int sharedBytes) {}

  private final Context context;
  private final CUfunction function;
  private final String name;
  private int sharedBytesAllowed;

  Kernel(Context context, CUfunction function, String name) {
    this.context = context;
    this.function = function;
    this.name = name;
    int[] staticBytes = new int[1];
    check(
        JCudaDriver.cuFuncGetAttribute(
            staticBytes, CUfunction_attribute.CU_FUNC_ATTRIBUTE_SHARED_SIZE_BYTES, function),
        "cuFuncGetAttribute");
    sharedBytesAllowed = DEFAULT_SHARED_BYTES - staticBytes[0];
  }

  static long blocksFor(long items, int perBlock) {
    return (items + perBlock - 1) / perBlock;
  }

  /** Queues a kernel whose threads stride over this many items. */
  void loop(long items, Object... arguments) {
    launch(
        new Launch(Math.min(MAX_LOOPING_BLOCKS, blocksFor(items, THREADS)), 1, THREADS, 0),
        arguments);
  }

  /** Queues the kernel, unless there are no blocks. */
  void launch(Launch launch, Object... arguments) {
    if (launch.blocks() == 0 || launch.members() == 0) {
      return;
    }
    Pointer parameters =
        Pointer.to(Arrays.stream(arguments).map(Kernel::parameter).toArray(Pointer[]::new));
    context.run(
        () -> {
          if (launch.sharedBytes() > sharedBytesAllowed) {
            check(
                JCudaDriver.cuFuncSetAttribute(
                    function,
                    CUfunction_attribute.CU_FUNC_ATTRIBUTE_MAX_DYNAMIC_SHARED_SIZE_BYTES,
                    launch.sharedBytes()),
                "reserving shared memory for " + name);
            sharedBytesAllowed = launch.sharedBytes();
          }
          check(
              JCudaDriver.cuLaunchKernel(
                  function,
                  Math.toIntExact(launch.blocks()),
                  Math.toIntExact(launch.members()),
                  1,
                  launch.threads(),
                  1,
                  1,
                  launch.sharedBytes(),
                  context.stream,
                  parameters,
                  null),
              "launching " + name);
        });
  }

  private static Pointer parameter(Object argument) {
    if (argument instanceof Buffer buffer) {
      return Pointer.to(new long[] {CudaBuffer.address(buffer)});
    } else if (argument instanceof Integer value) {
      return Pointer.to(new int[] {value});
    } else if (argument instanceof Long value) {
      return Pointer.to(new long[] {value});
    } else if (argument instanceof Double value) {
      return Pointer.to(new double[] {value});
    } else if (argument instanceof int[] fields) {
      return Pointer.to(fields);
    } else if (argument instanceof long[] fields) {
      return Pointer.to(fields);
    }
    return Pointer.to((double[]) argument);
  }
}
