package org.offgrid.nfft;

import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.offgrid.internal.device.Device;
import org.offgrid.internal.device.GridFft;
import org.offgrid.internal.device.HeapLimits;
import org.offgrid.internal.device.Modes;
import org.offgrid.internal.device.Resource;
import org.offgrid.internal.device.Scalar;
import org.offgrid.internal.device.Window;

/**
 * The parts of an NFFT plan that do not depend on the points: the window, and the FFT with its
 * deconvolution. Plans share them, and the last to let go frees them.
 */
final class GridTables {
  final Scalar scalar;
  final Modes modes;
  final GridChoice choice;
  final Window window;
  final GridFft fft;

  private final AtomicInteger holders = new AtomicInteger();

  /** The caller must {@link #hold} the result at once. */
  GridTables(Device device, Scalar scalar, Modes modes, GridChoice choice, int sign) {
    this.scalar = scalar;
    this.modes = modes;
    this.choice = choice;
    ProlateWindow prolate = new ProlateWindow(choice.shape());
    window = prolate.polynomials(scalar);
    double[][] factors = new double[modes.dimension()][];
    for (int axis = 0; axis < factors.length; axis++) {
      factors[axis] = HeapLimits.doubles(modes.count(axis) / 2 + 1L, "the deconvolution table");
      for (int k = 0; k < factors[axis].length; k++) {
        factors[axis][k] = (double) k / choice.grid()[axis];
      }
      prolate.deconvolve(factors[axis]);
    }
    fft = device.planGridFft(scalar, modes, choice.grid(), factors, sign);
  }

  /** Keeps the tables alive until the result is closed. */
  Resource hold() {
    holders.incrementAndGet();
    AtomicBoolean released = new AtomicBoolean();
    return () -> {
      if (!released.getAndSet(true) && holders.decrementAndGet() == 0) {
        fft.close();
      }
    };
  }
}
