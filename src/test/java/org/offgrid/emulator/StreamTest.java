package org.offgrid.emulator;

import static jcuda.driver.JCudaDriver.*;
import static org.assertj.core.api.Assertions.assertThat;
import static org.offgrid.emulator.Gpu.expect;
import static org.offgrid.emulator.Gpu.ok;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import jcuda.Pointer;
import jcuda.driver.CUdeviceptr;
import jcuda.driver.CUevent;
import jcuda.driver.CUstream;
import org.junit.jupiter.api.Test;
import org.offgrid.testing.Emulator;

class StreamTest extends OnEmulator {
  @Test
  void pinnedMemoryIsReadAndWrittenOnlyWhenTheCopyRuns() {
    CUdeviceptr memory = gpu.allocate(1);
    Gpu.Pinned from = gpu.pin(1, 0);
    Gpu.Pinned to = gpu.pin(1, 0);
    from.values().put(0, 1);
    ok(cuMemcpyHtoDAsync(memory, from.pointer(), 8, gpu.stream));
    ok(cuMemcpyDtoHAsync(to.pointer(), memory, 8, gpu.stream));
    from.values().put(0, 2);
    assertThat(to.values().get(0)).isNaN();
    ok(cuStreamSynchronize(gpu.stream));
    assertThat(to.values().get(0)).isEqualTo(2);
  }

  @Test
  void pageableMemoryIsReadAndWrittenDuringTheCall() {
    CUdeviceptr memory = gpu.allocate(1);
    ByteBuffer host = ByteBuffer.allocateDirect(8).order(ByteOrder.nativeOrder()).putDouble(0, 1);
    ok(cuMemcpyHtoDAsync(memory, Pointer.to(host), 8, gpu.stream));
    host.putDouble(0, 2);
    assertThat(gpu.peek(memory, 1)[0]).isNaN();
    ok(cuMemcpyDtoHAsync(Pointer.to(host), memory, 8, gpu.stream));
    assertThat(host.getDouble(0)).isEqualTo(1);
  }

  @Test
  void theNullStreamWaitsForBlockingStreamsOnly() {
    CUstream blocking = new CUstream();
    ok(cuStreamCreate(blocking, 0));
    CUdeviceptr memory = gpu.upload(1, 1);
    long before = Emulator.count("null_stream_operations");
    clear(memory, blocking);
    clear(memory.withByteOffset(8), gpu.stream);
    assertThat(gpu.peek(memory, 2)).containsExactly(0, 1);
    assertThat(Emulator.count("null_stream_operations")).isEqualTo(before + 1);
  }

  @Test
  void onlyBlockingStreamsWaitForTheNullStream() {
    CUstream blocking = new CUstream();
    ok(cuStreamCreate(blocking, 0));
    Gpu.Pinned host = gpu.pin(1, 0);
    ok(cuMemcpyDtoHAsync(host.pointer(), gpu.upload(1), 8, null));
    ok(cuStreamSynchronize(gpu.stream));
    assertThat(host.values().get(0)).isNaN();
    ok(cuStreamSynchronize(blocking));
    assertThat(host.values().get(0)).isEqualTo(1);
  }

  @Test
  void anEventCoversTheWorkBeforeItAndNoMore() {
    CUdeviceptr memory = gpu.upload(1, 1);
    CUevent event = new CUevent();
    ok(cuEventCreate(event, 0));
    ok(cuEventSynchronize(event));
    clear(memory, gpu.stream);
    ok(cuEventRecord(event, gpu.stream));
    clear(memory.withByteOffset(8), gpu.stream);
    ok(cuEventSynchronize(event));
    assertThat(gpu.peek(memory, 2)).containsExactly(0, 1);

    ok(cuEventRecord(event, gpu.stream));
    ok(cuStreamWaitEvent(null, event, 0));
    ok(cuEventDestroy(event));
    assertThat(gpu.peek(memory, 2)).containsExactly(0, 0);
  }

  @Test
  void aDestroyedStreamsWorkIsDoneByTheTimeMemoryIsFreed() {
    CUdeviceptr memory = gpu.upload(1);
    clear(memory, gpu.stream);
    ok(cuStreamDestroy(gpu.stream));
    expect("INVALID_HANDLE", cuStreamSynchronize(gpu.stream));
    assertThat(gpu.peek(memory, 1)).containsExactly(1);
    ok(cuMemFree(gpu.allocate(1)));
    assertThat(gpu.peek(memory, 1)).containsExactly(0);
  }

  private static void clear(CUdeviceptr oneDouble, CUstream stream) {
    ok(cuMemsetD8Async(oneDouble, (byte) 0, 8, stream));
  }
}
