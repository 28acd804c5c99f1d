package org.offgrid.internal.device.cuda;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.offgrid.testing.Data.error;
import static org.offgrid.testing.Engines.SHARED;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.stream.IntStream;
import jcuda.driver.CUcontext;
import jcuda.driver.JCudaDriver;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.offgrid.DeviceVector;
import org.offgrid.Engine;
import org.offgrid.nfft.Nfft;
import org.offgrid.testing.Data;
import org.offgrid.testing.Emulator;

class CudaContextTest extends OnCuda {
  private static final Executor NEW_THREAD = job -> new Thread(job).start();

  @Test
  void aPlanIsMadeRunAndClosedOnThreeThreads() {
    Nfft plan = CompletableFuture.supplyAsync(() -> plan(SHARED), NEW_THREAD).join();
    CompletableFuture.runAsync(() -> assertWorks(plan), NEW_THREAD).join();
    CompletableFuture.runAsync(plan::close, NEW_THREAD).join();
    assertThatIllegalStateException().isThrownBy(() -> plan.adjoint(values));
  }

  @Test
  void deviceOneWorksWhileDeviceZeroIsCurrentAndTheCallersContextComesBack() {
    assumeTrue(Cuda.deviceCount() > 1, "needs two GPUs");
    CUcontext callers = new CUcontext();
    assertThat(JCudaDriver.cuDevicePrimaryCtxRetain(callers, Gpu.at(0).handle())).isZero();
    assertThat(JCudaDriver.cuCtxPushCurrent(callers)).isZero();
    try {
      try (Engine second = Engine.cuda(1)) {
        assertThat(second.toString()).contains("CUDA device 1");
        assertWorks(second);
        assertThat(current()).isEqualTo(callers);
      }
      assertThat(current()).isEqualTo(callers);
    } finally {
      assertThat(JCudaDriver.cuCtxPopCurrent(new CUcontext())).isZero();
      assertThat(JCudaDriver.cuDevicePrimaryCtxRelease(Gpu.at(0).handle())).isZero();
    }
    assertThat(current()).isEqualTo(new CUcontext());
  }

  @ParameterizedTest
  @ValueSource(ints = {99, -1})
  void aDeviceThatDoesNotExistIsAClearError(int index) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Engine.cuda(index))
        .withMessageContainingAll("no CUDA device " + index, "the driver shows");
  }

  @Test
  void aVectorOfTheCpuIsRefused() {
    try (Engine cpu = Engine.cpu();
        Nfft plan = plan(SHARED);
        DeviceVector foreign = cpu.allocate(plan.range());
        DeviceVector out = SHARED.allocate(plan.domain())) {
      assertThatIllegalArgumentException()
          .isThrownBy(() -> plan.adjoint(foreign, out))
          .withMessageContaining("another engine");
    }
  }

  @Test
  void twoEnginesOnOneGpuKeepToTheirOwnStreams() {
    // The emulator runs a stream's work only when that stream is waited for, so work that strayed
    // to another stream would run too late or too soon.
    try (Engine first = Engine.cuda(0);
        Engine second = Engine.cuda(0);
        Nfft firstPlan = plan(first);
        Nfft secondPlan = plan(second);
        DeviceVector firstIn = first.allocate(firstPlan.range());
        DeviceVector firstOut = first.allocate(firstPlan.domain());
        DeviceVector secondIn = second.allocate(secondPlan.range());
        DeviceVector secondOut = second.allocate(secondPlan.domain())) {
      firstIn.copyFrom(values);
      secondIn.copyFrom(Data.times(2, values));
      firstPlan.adjoint(firstIn, firstOut);
      secondPlan.adjoint(secondIn, secondOut);
      assertThat(error(secondOut.toArray(), Data.times(2, adjoint))).isLessThan(1e-9);
      assertThat(error(firstOut.toArray(), adjoint)).isLessThan(1e-9);

      List.of(firstPlan, secondPlan).stream()
          .map(
              plan ->
                  CompletableFuture.runAsync(
                      () -> IntStream.range(0, 20).forEach(i -> assertWorks(plan)), NEW_THREAD))
          .toList()
          .forEach(CompletableFuture::join);
    }
    if (Emulator.isRunning()) {
      assertThat(Emulator.count("null_stream_operations")).isZero();
    }
  }

  private static CUcontext current() {
    CUcontext context = new CUcontext();
    assertThat(JCudaDriver.cuCtxGetCurrent(context)).isZero();
    return context;
  }
}
