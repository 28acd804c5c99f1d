package org.offgrid.emulator;

import static jcuda.driver.JCudaDriver.*;
import static jcuda.jcufft.JCufft.*;
import static jcuda.jcufft.cufftResult.*;
import static jcuda.jcufft.cufftType.CUFFT_C2C;
import static jcuda.jcufft.cufftType.CUFFT_Z2Z;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.offgrid.emulator.Gpu.expect;
import static org.offgrid.emulator.Gpu.ok;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import jcuda.Pointer;
import jcuda.driver.CUdeviceptr;
import jcuda.jcufft.cufftHandle;
import jcuda.runtime.cudaStream_t;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.offgrid.testing.Emulator;

class CufftTest extends OnEmulator {
  private static final int BATCH = 3;

  private final long[] workSize = new long[1];

  @ParameterizedTest
  @ValueSource(strings = {"1", "2", "360", "217", "37", "514", "6 10", "41 3", "3 4 5", "2 1 43"})
  void doubleTransformsEqualTheDirectSumInAndOutOfPlace(String lengths) {
    int[] shape = Arrays.stream(lengths.split(" ", -1)).mapToInt(Integer::parseInt).toArray();
    double[] values = new Random(1).doubles(2L * BATCH * size(shape), -1, 1).toArray();
    cufftHandle plan = create(true);
    assertThat(make(plan, BATCH, shape)).isZero();
    CUdeviceptr in = gpu.upload(values);
    CUdeviceptr out = gpu.allocate(values.length);
    assertThat(cufftExecZ2Z(plan, in, out, CUFFT_FORWARD)).isZero();
    assertThat(cufftExecZ2Z(plan, in, in, CUFFT_INVERSE)).isZero();
    assertThat(gpu.download(out, values.length))
        .containsExactly(directSum(values, shape, -1), within(2e-13));
    assertThat(gpu.download(in, values.length))
        .containsExactly(directSum(values, shape, 1), within(2e-13));
  }

  @Test
  void floatTransformsEqualTheDirectSum() {
    int[] shape = {6, 10};
    double[] values = new Random(2).ints(240, -9, 9).asDoubleStream().toArray();
    float[] floats = new float[values.length];
    IntStream.range(0, floats.length).forEach(i -> floats[i] = (float) values[i]);
    cufftHandle plan = create(true);
    assertThat(cufftMakePlanMany(plan, 2, shape, null, 1, 0, null, 1, 0, CUFFT_C2C, 2, workSize))
        .isZero();
    CUdeviceptr data = gpu.allocate(120);
    ok(cuMemcpyHtoD(data, Pointer.to(floats), 960));
    ok(cuCtxSynchronize());
    assertThat(cufftExecZ2Z(plan, data, data, CUFFT_FORWARD)).isEqualTo(CUFFT_INVALID_TYPE);
    assertThat(cufftExecC2C(plan, data, data, CUFFT_FORWARD)).isZero();
    ok(cuCtxSynchronize());
    ok(cuMemcpyDtoH(Pointer.to(floats), data, 960));
    assertThat(IntStream.range(0, floats.length).mapToDouble(i -> floats[i]).toArray())
        .containsExactly(directSum(values, shape, -1), within(5e-5));
  }

  @Test
  void aTransformNeedsItsWorkAreaAndWaitsOnItsStream() {
    cufftHandle plan = create(false);
    assertThat(make(plan, 1, 2)).isZero();
    CUdeviceptr data = gpu.upload(1, 0, 2, 0);
    assertThat(cufftExecZ2Z(plan, data, data, CUFFT_FORWARD)).isEqualTo(CUFFT_NO_WORKSPACE);
    CUdeviceptr work = gpu.allocate(workSize[0] / 8);
    assertThat(cufftSetWorkArea(plan, work)).isZero();
    assertThat(cufftExecZ2Z(plan, data, data, CUFFT_FORWARD)).isZero();
    assertThat(gpu.peek(data, 4)).containsExactly(1, 0, 2, 0);
    assertThat(gpu.download(data, 4)).containsExactly(new double[] {3, 0, -1, 0}, within(0.0));
    assertThat(gpu.peek(work, 1)[0]).isNotNaN();

    assertThat(cufftSetWorkArea(plan, gpu.allocate(workSize[0] / 8 - 1))).isZero();
    assertThat(cufftExecZ2Z(plan, data, data, CUFFT_FORWARD)).isZero();
    expect("ILLEGAL_ADDRESS", cuStreamSynchronize(gpu.stream));
  }

  @Test
  void aPlanBelongsToOneContextAndFreesItsOwnWorkArea() {
    long allocations = Emulator.count("live_allocations");
    long plans = Emulator.count("live_plans");
    cufftHandle plan = create(true);
    assertThat(make(plan, 1, 0)).isEqualTo(CUFFT_INVALID_SIZE);
    assertThat(make(plan, 1, 4)).isZero();
    assertThat(Emulator.count("live_allocations")).isEqualTo(allocations + 1);
    Gpu second = new Gpu(1);
    assertThat(cufftDestroy(plan)).isEqualTo(CUFFT_INVALID_PLAN);
    second.close();
    assertThat(cufftDestroy(plan)).isZero();
    assertThat(Emulator.count("live_allocations")).isEqualTo(allocations);
    assertThat(Emulator.count("live_plans")).isEqualTo(plans);
  }

  @Test
  void planningAndExecutionFailOnRequest() {
    try {
      Emulator.failCufft("fail");
      assertThat(make(create(true), 1, 2)).isEqualTo(CUFFT_INTERNAL_ERROR);
      Emulator.failCufft("fail-exec");
      cufftHandle plan = create(true);
      assertThat(make(plan, 1, 2)).isZero();
      CUdeviceptr data = gpu.upload(1, 0, 2, 0);
      assertThat(cufftExecZ2Z(plan, data, data, CUFFT_FORWARD)).isEqualTo(CUFFT_EXEC_FAILED);
      assertThat(gpu.download(data, 4)).containsExactly(1, 0, 2, 0);
    } finally {
      Emulator.failCufft("");
    }
  }

  private cufftHandle create(boolean allocatesWorkArea) {
    cufftHandle plan = new cufftHandle();
    assertThat(cufftCreate(plan)).isZero();
    assertThat(cufftSetAutoAllocation(plan, allocatesWorkArea ? 1 : 0)).isZero();
    assertThat(cufftSetStream(plan, new cudaStream_t(gpu.stream))).isZero();
    return plan;
  }

  private int make(cufftHandle plan, int batch, int... shape) {
    long[] lengths = Arrays.stream(shape).asLongStream().toArray();
    return cufftMakePlanMany64(
        plan, shape.length, lengths, null, 1, 0, null, 1, 0, CUFFT_Z2Z, batch, workSize);
  }

  private static int size(int[] shape) {
    return Arrays.stream(shape).reduce(1, Math::multiplyExact);
  }

  private static double[] directSum(double[] values, int[] shape, int sign) {
    int size = size(shape);
    double[] sums = new double[values.length];
    for (int k = 0; k < values.length / 2; k++) {
      int first = k - k % size;
      for (int j = first; j < first + size; j++) {
        double turns = 0;
        for (int axis = shape.length - 1, stride = 1; axis >= 0; stride *= shape[axis--]) {
          turns += (double) ((j / stride) * (k / stride) % shape[axis]) / shape[axis];
        }
        double cosine = Math.cos(2 * Math.PI * turns);
        double sine = sign * Math.sin(2 * Math.PI * turns);
        sums[2 * k] += values[2 * j] * cosine - values[2 * j + 1] * sine;
        sums[2 * k + 1] += values[2 * j] * sine + values[2 * j + 1] * cosine;
      }
    }
    return sums;
  }
}
