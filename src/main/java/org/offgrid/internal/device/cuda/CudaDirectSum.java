package org.offgrid.internal.device.cuda;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.offgrid.internal.device.AxisMap;
import org.offgrid.internal.device.Buffer;
import org.offgrid.internal.device.LinearMap;
import org.offgrid.internal.device.Modes;
import org.offgrid.internal.device.Resources;
import org.offgrid.internal.device.Scalar;
import org.offgrid.internal.device.cuda.Kernel.Launch;
import org.offgrid.internal.math.DoubleDouble;

/** Launches a kernel of {@code direct.cu}. */
final class CudaDirectSum implements LinearMap {
  /** Threads share a sum until there are about this many in all. */
  private static final long ENOUGH_THREADS = 1 << 15;

  private static final int MIN_TERMS_PER_THREAD = 8;

  /**
   * One direction: the sizes, the sign, and the arguments between the kernel's first and last two.
   */
  private record Direction(long terms, long targets, int sign, List<Object> middle) {}

  /** A long sum goes in short launches, so that an interrupt stops it and no watchdog does. */
  long termsPerLaunch = 1 << 26;

  private final Context context;
  private final Kernel kernel;
  private final Direction forward;
  private final Direction adjoint;
  private final Resources resources;

  private CudaDirectSum(
      Context context, Kernel kernel, Direction forward, Direction adjoint, Resources resources) {
    this.context = context;
    this.kernel = kernel;
    this.forward = forward;
    this.adjoint = adjoint;
    this.resources = resources;
  }

  static LinearMap overModes(
      CudaDevice device,
      Scalar scalar,
      Modes modes,
      AxisMap[] maps,
      Buffer[] coordinates,
      int sign) {
    Kernel kernel = device.modules.kernel(Variant.direct(scalar, maps.length), "sum_modes");
    try (Resources owned = new Resources()) {
      long[] points = keep(device, owned, coordinates);
      long count = coordinates[0].length();
      int[] shape = Arrays.copyOf(modes.counts(), 3);
      int order = modes.fftOrder() ? 1 : 0;
      double[] axisMaps = Structs.axisMaps(maps);
      return new CudaDirectSum(
          device.context,
          kernel,
          new Direction(modes.size(), count, sign, List.of(0, shape, order, points, axisMaps)),
          new Direction(count, modes.size(), -sign, List.of(1, shape, order, points, axisMaps)),
          owned.transfer());
    }
  }

  static LinearMap overFrequencies(
      CudaDevice device, Scalar scalar, Buffer[] points, Buffer[] frequencies, int sign) {
    Kernel kernel = device.modules.kernel(Variant.direct(scalar, points.length), "sum_frequencies");
    try (Resources owned = new Resources()) {
      long[] x = keep(device, owned, points);
      long[] s = keep(device, owned, frequencies);
      long sources = points[0].length();
      long targets = frequencies[0].length();
      DoubleDouble unit = DoubleDouble.TURNS_PER_RADIAN;
      return new CudaDirectSum(
          device.context,
          kernel,
          new Direction(sources, targets, sign, List.of(x, s, unit.high(), unit.low())),
          new Direction(targets, sources, -sign, List.of(s, x, unit.high(), unit.low())),
          owned.transfer());
    }
  }

  @Override
  public void forward(Buffer in, Buffer out) {
    launch(forward, in, out);
  }

  @Override
  public void adjoint(Buffer in, Buffer out) {
    launch(adjoint, in, out);
  }

  @Override
  public void close() {
    resources.close();
  }

  private void launch(Direction direction, Buffer in, Buffer out) {
    long outputs = out.length() / 2;
    long perLaunch =
        Math.max(1, Math.min(outputs, termsPerLaunch / Math.max(1, direction.terms())));
    long useful = Math.min(direction.terms() / MIN_TERMS_PER_THREAD, ENOUGH_THREADS / perLaunch);
    long lanes = Long.highestOneBit(Math.max(1, Math.min(Kernel.THREADS, useful)));
    for (long first = 0; first < outputs; first += perLaunch) {
      if (first > 0) {
        context.synchronize();
      }
      long end = Math.min(outputs, first + perLaunch);
      List<Object> arguments = new ArrayList<>();
      arguments.add(
          new long[] {direction.terms(), direction.targets(), first, end, lanes, direction.sign()});
      arguments.addAll(direction.middle());
      arguments.addAll(List.of(in, out));
      long blocks = Kernel.blocksFor((end - first) * lanes, Kernel.THREADS);
      kernel.launch(new Launch(blocks, 1, Kernel.THREADS, 0), arguments.toArray());
    }
  }

  /** Copies coordinates that their owner is about to close. */
  private static long[] keep(CudaDevice device, Resources owner, Buffer[] axes) {
    Buffer[] copies = new Buffer[axes.length];
    for (int axis = 0; axis < axes.length; axis++) {
      copies[axis] =
          owner.add(
              device.allocate(
                  axes[axis].scalar(), axes[axis].length(), "a copy of the coordinates"));
      device.elementwise().copy(axes[axis], copies[axis]);
    }
    return Structs.coordinates(copies);
  }
}
