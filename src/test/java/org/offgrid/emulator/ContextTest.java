package org.offgrid.emulator;

import static jcuda.driver.JCudaDriver.*;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.offgrid.emulator.Gpu.expect;
import static org.offgrid.emulator.Gpu.ok;

import java.util.Collections;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import jcuda.driver.CUcontext;
import jcuda.driver.CUdevice;
import jcuda.driver.CUdeviceptr;
import jcuda.driver.CUfunction;
import org.junit.jupiter.api.Test;
import org.offgrid.testing.Emulator;

class ContextTest extends OnEmulator {
  @Test
  void aContextIsCurrentOnOneThreadOnly() {
    expect(
        "INVALID_CONTEXT",
        CompletableFuture.supplyAsync(() -> cuMemAlloc(new CUdeviceptr(), 8)).join());
  }

  @Test
  void contextsStack() {
    try (Gpu second = new Gpu(1)) {
      assertThat(current()).isEqualTo(second.context).isNotEqualTo(gpu.context);
      CUdevice device = new CUdevice();
      ok(cuCtxGetDevice(device));
      assertThat(device).isEqualTo(second.device);
    }
    assertThat(current()).isEqualTo(gpu.context);
    ok(cuCtxSetCurrent(new CUcontext()));
    expect("INVALID_CONTEXT", cuCtxPopCurrent(new CUcontext()));
    ok(cuCtxSetCurrent(gpu.context));
    expect("INVALID_DEVICE", cuDeviceGet(new CUdevice(), 2));
  }

  @Test
  void memoryStreamsAndFunctionsBelongToOneContext() {
    CUdeviceptr memory = gpu.allocate(1);
    CUfunction sum = gpu.kernel(KernelTest.SOURCE, "sum");
    try (Gpu second = new Gpu(1)) {
      expect("INVALID_VALUE", cuMemsetD8Async(memory, (byte) 0, 8, second.stream));
      expect("INVALID_VALUE", cuMemFree(memory));
      expect("INVALID_HANDLE", cuStreamSynchronize(gpu.stream));
      expect("INVALID_HANDLE", second.launch(sum, 1, 128, 0, second.allocate(1)));
    }
  }

  @Test
  void theLastReleaseDestroysAContextButLeaksStillCount() {
    long references = Emulator.count("context_references");
    long allocations = Emulator.count("live_allocations");
    CUdeviceptr memory = gpu.upload(7);
    new Gpu(0).close();
    assertThat(gpu.download(memory, 1)).containsExactly(7);

    ok(cuDevicePrimaryCtxRelease(gpu.device));
    assertThat(Emulator.count("context_references")).isEqualTo(references - 1);
    assertThat(Emulator.count("live_allocations")).isEqualTo(allocations + 1);
    expect("CONTEXT_IS_DESTROYED", cuCtxSynchronize());
    expect("INVALID_CONTEXT", cuDevicePrimaryCtxRelease(gpu.device));
    ok(cuDevicePrimaryCtxRetain(gpu.context, gpu.device));
    expect("INVALID_VALUE", cuMemFree(memory));
  }

  @Test
  void manyThreadsCanWorkAtOnce() throws Exception {
    AtomicInteger started = new AtomicInteger();
    Callable<Double> task =
        () -> {
          try (Gpu own = new Gpu(started.getAndIncrement() % 2)) {
            CUfunction sum = own.kernel(KernelTest.SOURCE, "sum");
            CUdeviceptr total = own.upload(0);
            for (int i = 0; i < 100; i++) {
              ok(own.run(sum, 1, 128, 0, total));
            }
            return own.download(total, 1)[0];
          }
        };
    Compilation.ptx(KernelTest.SOURCE);
    ExecutorService pool = Executors.newFixedThreadPool(8);
    try {
      for (Future<Double> total : pool.invokeAll(Collections.nCopies(16, task))) {
        assertThat(total.get()).isEqualTo(100 * 127 * 128 / 2.0);
      }
    } finally {
      pool.shutdown();
    }
  }

  @Test
  void anUnknownCountIsAnError() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Emulator.count("lunches"))
        .withMessageContaining("lunches");
  }

  private static CUcontext current() {
    CUcontext context = new CUcontext();
    ok(cuCtxGetCurrent(context));
    return context;
  }
}
