package org.offgrid.internal.device.cuda;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.offgrid.internal.device.Buffer;
import org.offgrid.internal.device.Modes;
import org.offgrid.internal.device.Resource;
import org.offgrid.internal.device.Resources;
import org.offgrid.internal.device.Scalar;
import org.offgrid.task.DeviceException;

/**
 * In-place FFTs of one shape: by cuFFT where that works, and otherwise by the Stockham kernel.
 * cuFFT carries machine code for known GPUs, so it can fail on a newer one.
 */
final class Fft implements Resource {
  private final CudaDevice device;
  private final Scalar scalar;
  private final int[] shape;
  private final Resources resources = new Resources();

  /** By the size of the batch; empty where cuFFT has failed. */
  private final Map<Long, Optional<CufftPlan>> plans = new HashMap<>();

  Fft(CudaDevice device, Scalar scalar, int[] shape) {
    this.device = device;
    this.scalar = scalar;
    this.shape = shape;
    resources.add(device.context.call(device.workspace::share));
  }

  /** Transforms each grid in the buffer with exp(sign·2πi·jk/n). */
  void transform(Buffer grids, int sign) {
    long members = grids.length() / (2 * (long) Modes.product(shape));
    device.context.run(
        () -> {
          Optional<CufftPlan> plan =
              device.usesCufft()
                  ? plans.computeIfAbsent(members, this::tryCufft)
                  : Optional.empty();
          if (plan.isEmpty()) {
            stockham(grids, sign);
            return;
          }
          try {
            plan.get().execute(CudaBuffer.address(grids), sign);
          } catch (DeviceException e) {
            // The grid may be half transformed, so this call fails, but the next need not.
            plans.put(members, Optional.empty());
            device.noteCufftFailure(e);
            throw e;
          }
        });
  }

  @Override
  public void close() {
    resources.close();
  }

  private Optional<CufftPlan> tryCufft(long members) {
    try {
      return Optional.of(resources.add(new CufftPlan(device, scalar, shape, members)));
    } catch (DeviceException e) {
      device.noteCufftFailure(e);
      return Optional.empty();
    }
  }

  private void stockham(Buffer grids, int sign) {
    Kernel kernel = device.modules.kernel(Variant.stockham(scalar), "stockham");
    long from = CudaBuffer.address(grids);
    long to = device.workspace.reserve(CudaBuffer.bytes(grids));
    long inner = 1;
    for (int axis = shape.length - 1; axis >= 0; inner *= shape[axis--]) {
      for (int done = 1; done < shape[axis]; ) {
        int radix = radix(shape[axis] / done);
        long butterflies = grids.length() / 2 / radix;
        kernel.loop(
            butterflies, new long[] {butterflies, inner, shape[axis], done, sign}, radix, from, to);
        done *= radix;
        long written = to;
        to = from;
        from = written;
      }
    }
    Memory.copy(device.context, from, CudaBuffer.address(grids), CudaBuffer.bytes(grids));
  }

  private static int radix(int length) {
    for (int radix : new int[] {4, 5, 3, 2}) {
      if (length % radix == 0) {
        return radix;
      }
    }
    throw new IllegalArgumentException("an FFT length has the factor " + length);
  }
}
