package org.offgrid.internal.device.cuda;

import static org.offgrid.internal.device.cuda.Status.check;

import jcuda.NativePointerObject;
import jcuda.driver.CUdeviceptr;
import jcuda.driver.CUresult;
import jcuda.driver.JCudaDriver;
import org.offgrid.internal.device.Resource;
import org.offgrid.task.TooLargeException;

/** One allocation on the GPU. Addresses are plain numbers, so that offsets are arithmetic. */
final class Memory implements Resource {
  final long address;
  final long bytes;

  private final Resource allocation;

  private Memory(long address, long bytes, Resource allocation) {
    this.address = address;
    this.bytes = bytes;
    this.allocation = allocation;
  }

  /** Throws {@link TooLargeException} if the GPU is full; the context is then as it was. */
  static Memory allocate(Context context, long bytes, String purpose) {
    if (bytes == 0) {
      return new Memory(0, 0, () -> {});
    }
    return context.call(
        () -> {
          CUdeviceptr pointer = new CUdeviceptr();
          int status = JCudaDriver.cuMemAlloc(pointer, bytes);
          if (status == CUresult.CUDA_ERROR_OUT_OF_MEMORY) {
            long[] free = new long[1];
            check(JCudaDriver.cuMemGetInfo(free, new long[1]), "cuMemGetInfo");
            throw new TooLargeException(
                purpose,
                (double) bytes,
                free[0],
                "that much of the GPU's memory is free, perhaps in pieces");
          }
          check(status, "allocating " + purpose);
          return new Memory(
              address(pointer), bytes, context.own(purpose, () -> JCudaDriver.cuMemFree(pointer)));
        });
  }

  static long address(CUdeviceptr pointer) {
    return new Address(pointer).value();
  }

  static CUdeviceptr pointer(long address) {
    return new CUdeviceptr().withByteOffset(address);
  }

  static void zero(Context context, long address, long bytes) {
    if (bytes > 0) {
      context.run(
          () ->
              check(
                  JCudaDriver.cuMemsetD8Async(pointer(address), (byte) 0, bytes, context.stream),
                  "cuMemsetD8Async"));
    }
  }

  static void copy(Context context, long from, long to, long bytes) {
    if (bytes > 0 && from != to) {
      context.run(
          () ->
              check(
                  JCudaDriver.cuMemcpyDtoDAsync(pointer(to), pointer(from), bytes, context.stream),
                  "cuMemcpyDtoDAsync"));
    }
  }

  @Override
  public void close() {
    allocation.close();
  }

  /** JCuda shows a pointer's value to subclasses only. */
  private static final class Address extends NativePointerObject {
    Address(NativePointerObject pointer) {
      super(pointer);
    }

    long value() {
      return getNativePointer();
    }
  }
}
