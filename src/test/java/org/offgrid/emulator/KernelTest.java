package org.offgrid.emulator;

import static jcuda.driver.CUfunction_attribute.*;
import static jcuda.driver.JCudaDriver.*;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.offgrid.emulator.Gpu.expect;
import static org.offgrid.emulator.Gpu.ok;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import jcuda.Pointer;
import jcuda.driver.CUdeviceptr;
import jcuda.driver.CUfunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.offgrid.testing.Emulator;

class KernelTest extends OnEmulator {
  static final String SOURCE =
      """
      struct Line { double slope; int offset; };
      __constant__ double weights[] = {10, 20};

      template <int N>
      __device__ __forceinline__ double block_sum(double own) {
        __shared__ __align__(16) double sums[N];
        auto add = [](int to, int from) { sums[to] += sums[from]; };
        sums[threadIdx.x] = own;
      #pragma unroll
        for (int step = N / 2; step > 0; step /= 2) {
          __syncthreads();
          if (threadIdx.x < step) add(threadIdx.x, threadIdx.x + step);
        }
        __syncthreads();
        return sums[0];
      }

      extern "C" __global__ void __launch_bounds__(2 * 64, 2) sum(double* total) {
        double sum = block_sum<128>(blockIdx.x * blockDim.x + threadIdx.x);
        if (threadIdx.x == 0) atomicAdd(total, sum);
      }
      #if 0
      extern "C" __global__ void sum(void) {}
      #endif
      extern "C" __global__ void arguments(int small, Line line, long long large, double* out) {
        out[0] = line.slope * small + line.offset + (large >> 32) + weights[threadIdx.x + 1];
      }
      extern "C" __global__ void indices(double* out) {
        int block = (blockIdx.z * gridDim.y + blockIdx.y) * gridDim.x + blockIdx.x;
        int i = ((block * blockDim.z + threadIdx.z) * blockDim.y + threadIdx.y) * blockDim.x;
        out[i + threadIdx.x] = i + threadIdx.x;
      }
      extern "C" __global__ void ranks(double* next, double* out) {
        out[blockIdx.x * blockDim.x + threadIdx.x] = atomicAdd(next, 1.0);
      }
      extern "C" __global__ void fresh(double* out) {
        __shared__ double fixed[128];
        extern __shared__ double sized[];
        out[2 * blockIdx.x] = fixed[0];
        out[2 * blockIdx.x + 1] = sized[0];
        fixed[0] = sized[0] = 1;
      }
      extern "C" __global__ void products(double a, double b, double c, double* out) {
        out[threadIdx.x] = threadIdx.x == 0 ? a * b + c : __dadd_rn(__dmul_rn(a, -b), -c);
      }
      extern "C" __global__ void circle(double* out) {
        sincospi(1e6 + threadIdx.x / 8.0, &out[2 * threadIdx.x], &out[2 * threadIdx.x + 1]);
      }
      __global__ void mangled() {}
      """;

  @Test
  void blocksReduceThroughSharedMemoryAndAtomics() {
    CUdeviceptr total = gpu.upload(0);
    ok(gpu.launch(gpu.kernel(SOURCE, "sum"), 10, 128, 0, total));
    assertThat(gpu.download(total, 1)).containsExactly(1279 * 1280 / 2.0);
  }

  @Test
  void sharedMemoryCanBeDeclaredOutsideAnyFunction() {
    String source =
        """
        extern __shared__ __align__(16) unsigned char bytes[];
        static volatile __shared__ int scale;
        extern "C" __global__ void reverse(double* data) {
          if (threadIdx.x == 0) scale = 10;
          ((double*)bytes)[threadIdx.x] = data[threadIdx.x];
          __syncthreads();
          data[threadIdx.x] = scale * ((double*)bytes)[2 - threadIdx.x];
        }
        """;
    CUdeviceptr data = gpu.upload(1, 2, 3);
    ok(gpu.launch(gpu.kernel(source, "reverse"), 1, 3, 24, data));
    assertThat(gpu.download(data, 3)).containsExactly(30, 20, 10);
  }

  @Test
  void argumentsAreTakenByValueAtTheLaunch() {
    CUdeviceptr out = gpu.allocate(1);
    long[] line = {Double.doubleToLongBits(0.5), 100};
    ok(gpu.launch(gpu.kernel(SOURCE, "arguments"), 1, 1, 0, 3, line, new long[] {7L << 32}, out));
    line[1] = 0;
    assertThat(gpu.download(out, 1)).containsExactly(128.5);
  }

  @Test
  void everyThreadOfAThreeDimensionalLaunchRuns() {
    CUdeviceptr out = gpu.allocate(720);
    ok(launchIndices(out, 2, 3, 4, 5, 3, 2));
    assertThat(gpu.download(out, 720)).containsExactly(upTo(720));
  }

  @ParameterizedTest
  @CsvSource({"64, 1", "1, 64"})
  void theOrderOfBlocksAndOfThreadsFollowsTheSeed(int blocks, int threads) {
    double[] ranks = ranks(1, blocks, threads);
    assertThat(ranks).containsExactlyInAnyOrder(upTo(64)).isNotEqualTo(upTo(64));
    assertThat(ranks(1, blocks, threads)).isEqualTo(ranks);
    assertThat(ranks(2, blocks, threads)).isNotEqualTo(ranks);
  }

  @Test
  void eachBlockFindsSharedMemoryFullOfNan() {
    CUdeviceptr out = gpu.upload(new double[4]);
    ok(gpu.launch(gpu.kernel(SOURCE, "fresh"), 2, 1, 8, out));
    assertThat(Arrays.stream(gpu.download(out, 4))).allMatch(value -> value.isNaN());
  }

  @Test
  void productsAreFusedIntoSumsExceptAcrossIntrinsics() throws IOException {
    assumeTrue(Files.readString(Path.of("/proc/cpuinfo")).contains(" fma "), "the host has no FMA");
    CUdeviceptr out = gpu.allocate(2);
    ok(gpu.launch(gpu.kernel(SOURCE, "products"), 1, 2, 0, 1 + 0x1p-30, 1 - 0x1p-30, -1.0, out));
    assertThat(gpu.download(out, 2)).containsExactly(-0x1p-60, 0);
  }

  @Test
  void sincospiIsAccurateInEveryQuadrantFarFromZero() {
    CUdeviceptr out = gpu.allocate(32);
    ok(gpu.launch(gpu.kernel(SOURCE, "circle"), 1, 16, 0, out));
    double[] values = gpu.download(out, 32);
    for (int k = 0; k < 16; k++) {
      assertThat(values[2 * k]).isCloseTo(Math.sin(k * Math.PI / 8), within(1e-15));
      assertThat(values[2 * k + 1]).isCloseTo(Math.cos(k * Math.PI / 8), within(1e-15));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "0, 1, 1, 1, 1, 1",
    "1, 65536, 1, 1, 1, 1",
    "1, 1, 65536, 1, 1, 1",
    "-1, 1, 1, 1, 1, 1",
    "1, 1, 1, 0, 1, 1",
    "1, 1, 1, 1025, 1, 1",
    "1, 1, 1, 1, 1, 65",
    "1, 1, 1, 32, 33, 1"
  })
  void aLaunchBeyondTheLimitsIsRefused(int gx, int gy, int gz, int bx, int by, int bz) {
    expect("INVALID_VALUE", launchIndices(gpu.allocate(1), gx, gy, gz, bx, by, bz));
    ok(cuCtxSynchronize());
  }

  @Test
  void launchBoundsLimitTheBlock() {
    CUfunction sum = gpu.kernel(SOURCE, "sum");
    assertThat(attribute(sum, CU_FUNC_ATTRIBUTE_MAX_THREADS_PER_BLOCK)).isEqualTo(128);
    expect("INVALID_VALUE", gpu.launch(sum, 1, 129, 0, gpu.allocate(1)));
  }

  @ParameterizedTest
  @CsvSource({"0, 99", "1, 48"})
  void staticAndDynamicSharedMemoryShareOneLimit(int ordinal, int optInKilobytes) {
    try (Gpu device = new Gpu(ordinal)) {
      CUfunction fresh = device.kernel(SOURCE, "fresh");
      CUdeviceptr out = device.allocate(2);
      assertThat(attribute(fresh, CU_FUNC_ATTRIBUTE_SHARED_SIZE_BYTES)).isEqualTo(1024);
      ok(device.run(fresh, 1, 1, 47 * 1024, out));
      expect("INVALID_VALUE", device.launch(fresh, 1, 1, 47 * 1024 + 1, out));

      int most = (optInKilobytes - 1) * 1024;
      int limit = CU_FUNC_ATTRIBUTE_MAX_DYNAMIC_SHARED_SIZE_BYTES;
      expect("INVALID_VALUE", cuFuncSetAttribute(fresh, limit, most + 1));
      ok(cuFuncSetAttribute(fresh, limit, most));
      ok(device.run(fresh, 1, 1, most, out));
      expect("INVALID_VALUE", device.launch(fresh, 1, 1, most + 1, out));
    }
  }

  @ParameterizedTest
  @CsvSource({"mangled", "absent"})
  void onlyExternCKernelsAreFoundByName(String name) {
    expect("NOT_FOUND", cuModuleGetFunction(new CUfunction(), gpu.load(SOURCE), name));
  }

  private int launchIndices(CUdeviceptr out, int gx, int gy, int gz, int bx, int by, int bz) {
    CUfunction kernel = gpu.kernel(SOURCE, "indices");
    Pointer arguments = Pointer.to(Pointer.to(out));
    return cuLaunchKernel(kernel, gx, gy, gz, bx, by, bz, 0, gpu.stream, arguments, null);
  }

  private double[] ranks(int seed, int blocks, int threads) {
    Emulator.seed(seed);
    CUdeviceptr out = gpu.allocate(64);
    ok(gpu.launch(gpu.kernel(SOURCE, "ranks"), blocks, threads, 0, gpu.upload(0), out));
    return gpu.download(out, 64);
  }

  private static int attribute(CUfunction function, int attribute) {
    int[] value = new int[1];
    ok(cuFuncGetAttribute(value, attribute, function));
    return value[0];
  }

  private static double[] upTo(int count) {
    return IntStream.range(0, count).asDoubleStream().toArray();
  }
}
