package org.offgrid.emulator;

import static jcuda.driver.JCudaDriver.*;
import static org.assertj.core.api.Assertions.assertThat;
import static org.offgrid.emulator.Gpu.expect;
import static org.offgrid.emulator.Gpu.ok;

import jcuda.driver.CUdeviceptr;
import jcuda.driver.CUfunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class KernelFaultTest extends OnEmulator {
  /** Each kernel is right for some n and faulty for another, on 64 threads and 64 doubles. */
  static final String SOURCE =
      """
      #define ARGUMENTS double* data, int n
      #define t int(threadIdx.x)
      __device__ const double table[4] = {1, 2, 3, 4};
      __device__ void put(double* to, int at) { to[at] = 1; }

      extern "C" __global__ void global_write(ARGUMENTS) { data[t + n] = 1; }
      extern "C" __global__ void global_read(ARGUMENTS) { if (t == 0) data[0] = data[n]; }
      extern "C" __global__ void const_read(const double* __restrict__ data, int n) {
        __shared__ double tile[64];
        tile[t] = data[t + n];
      }
      extern "C" __global__ void cached_read(ARGUMENTS) {
        if (t == 0) data[0] = __ldg((const double2*)data + n).y;
      }
      extern "C" __global__ void struct_copy(ARGUMENTS) {
        struct Triple { double x[3]; };
        if (t == 0) *(Triple*)data = ((const Triple*)data)[n];
      }
      extern "C" __global__ void const_shared(ARGUMENTS) {
        __shared__ double tile[64];
        const double* view = tile + n;
        data[t] = view[t];
      }
      extern "C" __global__ void global_atomic(ARGUMENTS) { atomicAdd(data + n, 1.0); }
      extern "C" __global__ void table_read(ARGUMENTS) { data[t] = table[n]; }
      extern "C" __global__ void local_write(ARGUMENTS) {
        double own[4] = {};
        own[n] = 1;
        data[t] = own[t % 4];
      }
      extern "C" __global__ void static_shared(ARGUMENTS) {
        __shared__ double first[64], second[64];
        put(second, t);
        put(first, t + n);
      }
      extern "C" __global__ void dynamic_shared(ARGUMENTS) {
        extern __shared__ double tile[];
        tile[t + n] = 1;
      }
      extern "C" __global__ void double_pair(ARGUMENTS) {
        if (t == 0) data[0] = ((const double2*)(data + n))->x;
      }
      extern "C" __global__ void float_pair(ARGUMENTS) {
        if (t == 0) *(float2*)((float*)data + n) = make_float2(1, 2);
      }
      extern "C" __global__ void divide(ARGUMENTS) { data[t] = t / n; }

      extern "C" __global__ void read_after_write(ARGUMENTS) {
        __shared__ double tile[64];
        tile[t] = t;
        if (n) __syncthreads();
        data[t] = tile[63 - t];
      }
      extern "C" __global__ void write_after_read(ARGUMENTS) {
        extern __shared__ double tile[];
        tile[t] = t;
        __syncthreads();
        double other = tile[63 - t];
        if (n) __syncthreads();
        tile[t] = other;
      }
      extern "C" __global__ void lost_update(ARGUMENTS) {
        __shared__ double sum;
        if (t == 0) sum = 0;
        __syncthreads();
        if (n) atomicAdd(&sum, 1.0); else sum += 1;
      }
      extern "C" __global__ void read_during_atomics(ARGUMENTS) {
        __shared__ int count;
        if (t == 0) count = 0;
        __syncthreads();
        atomicAdd(&count, 1);
        if (n) __syncthreads();
        if (t == 0) data[0] = count;
      }
      extern "C" __global__ void skipped_barrier(ARGUMENTS) { if (t < n) __syncthreads(); }
      extern "C" __global__ void two_barriers(ARGUMENTS) {
        if (t < n) __syncthreads(); else __syncthreads();
      }
      """;

  @ParameterizedTest
  @CsvSource({
    "global_write, 0, 1, ILLEGAL_ADDRESS",
    "global_write, 0, -1, ILLEGAL_ADDRESS",
    "global_read, 63, 64, ILLEGAL_ADDRESS",
    "global_read, 63, 2000000000, ILLEGAL_ADDRESS",
    "const_read, 0, 1, ILLEGAL_ADDRESS",
    "cached_read, 31, 32, ILLEGAL_ADDRESS",
    "struct_copy, 20, 21, ILLEGAL_ADDRESS",
    "const_shared, 0, 1, ILLEGAL_ADDRESS",
    "global_atomic, 63, 64, ILLEGAL_ADDRESS",
    "table_read, 3, 4, ILLEGAL_ADDRESS",
    "local_write, 3, 4, ILLEGAL_ADDRESS",
    "static_shared, 0, 1, ILLEGAL_ADDRESS",
    "static_shared, 0, -1, ILLEGAL_ADDRESS",
    "dynamic_shared, 0, 1, ILLEGAL_ADDRESS",
    "dynamic_shared, 0, -1, ILLEGAL_ADDRESS",
    "dynamic_shared, 0, 5000, ILLEGAL_ADDRESS",
    "double_pair, 2, 1, MISALIGNED_ADDRESS",
    "float_pair, 2, 1, MISALIGNED_ADDRESS",
    "divide, 1, 0, LAUNCH_FAILED",
    "read_after_write, 1, 0, LAUNCH_FAILED",
    "write_after_read, 1, 0, LAUNCH_FAILED",
    "lost_update, 1, 0, LAUNCH_FAILED",
    "read_during_atomics, 1, 0, LAUNCH_FAILED",
    "skipped_barrier, 64, 63, LAUNCH_FAILED",
    "skipped_barrier, 0, 1, LAUNCH_FAILED",
    "two_barriers, 64, 32, LAUNCH_FAILED",
  })
  void aFaultyKernelIsCaughtAndItsSoundTwinIsNot(String name, int good, int bad, String error) {
    CUfunction kernel = gpu.kernel(SOURCE, name);
    CUdeviceptr data = gpu.allocate(64);
    ok(gpu.run(kernel, 2, 64, 512, data, good));
    expect(error, gpu.run(kernel, 2, 64, 512, data, bad));
  }

  @Test
  void freedMemoryIsOutOfReachEvenAfterANewAllocation() {
    CUdeviceptr freed = gpu.allocate(64);
    CUdeviceptr stale = freed.withByteOffset(0);
    ok(cuMemFree(freed));
    gpu.allocate(64);
    expect("ILLEGAL_ADDRESS", write(stale));
  }

  @Test
  void aNullPointerIsOutOfReach() {
    expect("ILLEGAL_ADDRESS", write(new CUdeviceptr()));
  }

  @Test
  void unmappedHostMemoryIsOutOfReach() {
    expect("ILLEGAL_ADDRESS", write(gpu.pin(64, 0).pointer()));
  }

  @Test
  void anotherDevicesMemoryIsOutOfReach() {
    CUdeviceptr onFirst = gpu.allocate(64);
    try (Gpu second = new Gpu(1)) {
      CUfunction kernel = second.kernel(SOURCE, "global_write");
      expect("ILLEGAL_ADDRESS", second.run(kernel, 1, 64, 0, onFirst, 0));
    }
    ok(write(onFirst));
  }

  @Test
  void aFaultSticksUntilTheContextIsReleased() {
    CUdeviceptr data = gpu.allocate(63);
    expect("ILLEGAL_ADDRESS", write(data));
    expect("ILLEGAL_ADDRESS", cuCtxSynchronize());
    expect("ILLEGAL_ADDRESS", cuMemAlloc(new CUdeviceptr(), 8));
    expect("ILLEGAL_ADDRESS", cuMemFree(data));

    gpu.close();
    gpu = new Gpu(0);
    data = gpu.allocate(64);
    ok(write(data));
    assertThat(gpu.download(data, 64)).containsOnly(1);
  }

  private int write(Object data) {
    return gpu.run(gpu.kernel(SOURCE, "global_write"), 1, 64, 0, data, 0);
  }
}
