package org.offgrid.internal.device.cuda;

import static org.offgrid.internal.device.cuda.Status.check;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import jcuda.Pointer;
import jcuda.driver.CUdeviceptr;
import jcuda.driver.CUresult;
import jcuda.driver.JCudaDriver;
import org.offgrid.task.TooLargeException;

/**
 * Page-locked host memory, which the GPU can reach. It lasts as long as its context, and may be
 * touched only inside {@link Context#run}.
 */
final class PinnedMemory {
  final Pointer pointer = new Pointer();
  final ByteBuffer bytes;

  /** Where kernels see this memory. */
  final long deviceAddress;

  /** Call this inside {@link Context#run}. */
  PinnedMemory(Context context, int size) {
    int status = JCudaDriver.cuMemHostAlloc(pointer, size, JCudaDriver.CU_MEMHOSTALLOC_DEVICEMAP);
    if (status == CUresult.CUDA_ERROR_OUT_OF_MEMORY) {
      throw new TooLargeException(
          "staging for the GPU", size, 0, "no page-locked host memory is free");
    }
    check(status, "cuMemHostAlloc");
    context.own("pinned memory", () -> JCudaDriver.cuMemFreeHost(pointer));
    bytes = pointer.getByteBuffer(0, size).order(ByteOrder.nativeOrder());
    CUdeviceptr mapped = new CUdeviceptr();
    check(JCudaDriver.cuMemHostGetDevicePointer(mapped, pointer, 0), "cuMemHostGetDevicePointer");
    deviceAddress = Memory.address(mapped);
  }
}
