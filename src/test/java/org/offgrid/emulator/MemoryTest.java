package org.offgrid.emulator;

import static jcuda.driver.JCudaDriver.*;
import static org.assertj.core.api.Assertions.assertThat;
import static org.offgrid.emulator.Gpu.expect;
import static org.offgrid.emulator.Gpu.ok;

import jcuda.Pointer;
import jcuda.driver.CUdeviceptr;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.offgrid.testing.Emulator;

class MemoryTest extends OnEmulator {
  private static final long GIBIBYTE = 1L << 30;

  @ParameterizedTest
  @ValueSource(longs = {1, 5000, 100_000_001})
  void newMemoryIsNan(long doubles) {
    CUdeviceptr memory = gpu.allocate(doubles);
    assertThat(gpu.peek(memory, 1)[0]).isNaN();
    assertThat(gpu.peek(memory.withByteOffset(8 * (doubles - 1)), 1)[0]).isNaN();
  }

  @Test
  void aFullDeviceRefusesMoreUntilSomeIsFreed() {
    CUdeviceptr most = gpu.allocate(3 * GIBIBYTE / 8);
    long[] free = new long[1];
    long[] total = new long[1];
    ok(cuMemGetInfo(free, total));
    assertThat(new long[] {free[0], total[0]}).containsExactly(GIBIBYTE, 4 * GIBIBYTE);
    expect("OUT_OF_MEMORY", cuMemAlloc(new CUdeviceptr(), GIBIBYTE + 1));
    ok(cuMemFree(most));
    ok(cuMemAlloc(new CUdeviceptr(), GIBIBYTE + 1));
  }

  @Test
  void allocationGoesOnAfterTheAddressRangeIsSpent() {
    CUdeviceptr kept = gpu.upload(7);
    for (int i = 0; i < 100; i++) {
      ok(cuMemFree(gpu.allocate(3 * GIBIBYTE / 8)));
    }
    assertThat(gpu.peek(kept, 1)).containsExactly(7);
  }

  @Test
  void theNthAllocationFailsOnce() {
    long before = Emulator.count("allocations");
    Emulator.failAllocation(2);
    gpu.allocate(1);
    expect("OUT_OF_MEMORY", cuMemHostAlloc(new Pointer(), 8, 0));
    gpu.allocate(1);
    Emulator.failAllocation(1);
    Emulator.failAllocation(0);
    gpu.allocate(1);
    assertThat(Emulator.count("allocations")).isEqualTo(before + 3);
  }

  @Test
  void onlyTheStartOfALiveAllocationCanBeFreed() {
    expect("INVALID_VALUE", cuMemAlloc(new CUdeviceptr(), 0));
    CUdeviceptr memory = gpu.allocate(2);
    CUdeviceptr alias = memory.withByteOffset(0);
    ok(cuMemFree(memory));
    expect("INVALID_VALUE", cuMemFree(alias));
    expect("INVALID_VALUE", cuMemFreeHost(gpu.allocate(1)));
  }

  @Test
  void copiesAndFillsStayInBounds() {
    CUdeviceptr small = gpu.allocate(1);
    CUdeviceptr large = gpu.allocate(4);
    Pointer host = gpu.pin(2, 0).pointer();
    expect("INVALID_VALUE", cuMemcpyHtoDAsync(small, host, 9, gpu.stream));
    expect("INVALID_VALUE", cuMemcpyHtoDAsync(large, host, 17, gpu.stream));
    expect("INVALID_VALUE", cuMemcpyDtoHAsync(host, small, 9, gpu.stream));
    expect("INVALID_VALUE", cuMemcpyDtoHAsync(host, large, 17, gpu.stream));
    expect("INVALID_VALUE", cuMemcpyDtoDAsync(small, large, 9, gpu.stream));
    expect("INVALID_VALUE", cuMemcpyDtoDAsync(large, small, 9, gpu.stream));
    expect("INVALID_VALUE", cuMemcpyDtoDAsync(large.withByteOffset(8), large, 16, gpu.stream));
    expect("INVALID_VALUE", cuMemsetD8Async(small, (byte) 0, 9, gpu.stream));
    expect("INVALID_VALUE", cuMemsetD32Async(small, 0, 3, gpu.stream));
    expect("INVALID_VALUE", cuMemsetD32Async(large.withByteOffset(2), 0, 1, gpu.stream));
  }

  @Test
  void copiesAndFillsTouchTheirRangeAlone() {
    CUdeviceptr memory = gpu.upload(1, 2, 3, 4);
    ok(cuMemcpyDtoDAsync(memory.withByteOffset(24), memory, 8, gpu.stream));
    ok(cuMemsetD32Async(memory.withByteOffset(8), 0, 2, gpu.stream));
    assertThat(gpu.download(memory, 4)).containsExactly(1, 0, 3, 1);
  }

  @Test
  void aKernelCanWriteToMappedMemoryOnly() {
    CUdeviceptr mapped = new CUdeviceptr();
    expect("INVALID_VALUE", cuMemHostGetDevicePointer(mapped, gpu.pin(1, 0).pointer(), 0));
    Gpu.Pinned total = gpu.pin(1, CU_MEMHOSTALLOC_DEVICEMAP);
    ok(cuMemHostGetDevicePointer(mapped, total.pointer(), 0));
    total.values().put(0, 0);
    ok(gpu.launch(gpu.kernel(KernelTest.SOURCE, "sum"), 1, 128, 0, mapped));
    assertThat(total.values().get(0)).isZero();
    ok(cuStreamSynchronize(gpu.stream));
    assertThat(total.values().get(0)).isEqualTo(127 * 128 / 2.0);
  }
}
