package org.offgrid.emulator;

import static jcuda.driver.JCudaDriver.*;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import jcuda.Pointer;
import jcuda.driver.CUcontext;
import jcuda.driver.CUdevice;
import jcuda.driver.CUdeviceptr;
import jcuda.driver.CUfunction;
import jcuda.driver.CUmodule;
import jcuda.driver.CUresult;
import jcuda.driver.CUstream;
import jcuda.driver.CUstream_flags;

/** A device's primary context, current until closed, with a stream and shorthands for JCuda. */
final class Gpu implements AutoCloseable {
  final CUdevice device = new CUdevice();
  final CUcontext context = new CUcontext();
  final CUstream stream = new CUstream();

  /** Pinned memory, as a pointer and as its contents. */
  record Pinned(Pointer pointer, DoubleBuffer values) {}

  Gpu(int ordinal) {
    ok(cuInit(0));
    ok(cuDeviceGet(device, ordinal));
    ok(cuDevicePrimaryCtxRetain(context, device));
    ok(cuCtxPushCurrent(context));
    ok(cuStreamCreate(stream, CUstream_flags.CU_STREAM_NON_BLOCKING));
  }

  static void ok(int status) {
    expect("SUCCESS", status);
  }

  /** Checks a status against its name in JCuda, less the prefix. */
  static void expect(String name, int status) {
    assertThat(CUresult.stringFor(status).replaceFirst("CUDA_(ERROR_)?", "")).isEqualTo(name);
  }

  CUdeviceptr allocate(long doubles) {
    CUdeviceptr memory = new CUdeviceptr();
    ok(cuMemAlloc(memory, Double.BYTES * doubles));
    return memory;
  }

  Pinned pin(int doubles, int flags) {
    Pointer pointer = new Pointer();
    long bytes = (long) Double.BYTES * doubles;
    ok(cuMemHostAlloc(pointer, bytes, flags));
    return new Pinned(
        pointer, pointer.getByteBuffer(0, bytes).order(ByteOrder.nativeOrder()).asDoubleBuffer());
  }

  CUdeviceptr upload(double... values) {
    CUdeviceptr memory = allocate(values.length);
    ok(cuMemcpyHtoD(memory, Pointer.to(values), (long) Double.BYTES * values.length));
    ok(cuCtxSynchronize());
    return memory;
  }

  /** Returns what the memory holds now, without waiting for any non-blocking stream. */
  double[] peek(CUdeviceptr memory, int doubles) {
    double[] values = new double[doubles];
    ok(cuMemcpyDtoH(Pointer.to(values), memory, (long) Double.BYTES * doubles));
    return values;
  }

  double[] download(CUdeviceptr memory, int doubles) {
    ok(cuStreamSynchronize(stream));
    return peek(memory, doubles);
  }

  CUmodule load(String source) {
    CUmodule module = new CUmodule();
    ok(cuModuleLoadData(module, Compilation.ptx(source)));
    return module;
  }

  CUfunction kernel(String source, String name) {
    CUfunction function = new CUfunction();
    ok(cuModuleGetFunction(function, load(source), name));
    return function;
  }

  /** Arguments are pointers, Integers, Doubles, or long[] for the bytes of anything else. */
  int launch(CUfunction kernel, int blocks, int threads, int sharedBytes, Object... arguments) {
    Pointer[] pointers = new Pointer[arguments.length];
    for (int i = 0; i < pointers.length; i++) {
      if (arguments[i] instanceof Pointer pointer) {
        pointers[i] = Pointer.to(pointer);
      } else if (arguments[i] instanceof Integer value) {
        pointers[i] = Pointer.to(new int[] {value});
      } else if (arguments[i] instanceof Double value) {
        pointers[i] = Pointer.to(new double[] {value});
      } else {
        pointers[i] = Pointer.to((long[]) arguments[i]);
      }
    }
    return cuLaunchKernel(
        kernel, blocks, 1, 1, threads, 1, 1, sharedBytes, stream, Pointer.to(pointers), null);
  }

  /** Launches, which must succeed, and returns the status of the wait that follows. */
  int run(CUfunction kernel, int blocks, int threads, int sharedBytes, Object... arguments) {
    ok(launch(kernel, blocks, threads, sharedBytes, arguments));
    return cuStreamSynchronize(stream);
  }

  @Override
  public void close() {
    ok(cuCtxPopCurrent(new CUcontext()));
    ok(cuDevicePrimaryCtxRelease(device));
  }
}
