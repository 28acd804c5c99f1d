package org.offgrid.internal.device.cuda;

import java.util.List;
import java.util.function.Supplier;
import org.offgrid.internal.device.Device;
import org.offgrid.task.DeviceException;

/** The way into this package. It touches JCuda only once the libraries have loaded. */
public final class Cuda {
  static final System.Logger LOG = System.getLogger("org.offgrid.cuda");

  private Cuda() {}

  /** Returns how many GPUs there are, or throws {@link DeviceException} with what is missing. */
  public static int deviceCount() {
    Library.DRIVER.load();
    return Gpu.count();
  }

  /** Opens a GPU, or throws {@link DeviceException} with what is missing. */
  public static Device open(int index) {
    Library.DRIVER.load();
    return new CudaDevice(index);
  }

  /** Returns a line for each library: its version and place, or what to do about its absence. */
  public static List<String> describeLibraries() {
    return List.of(
        "Driver: " + describe(Library.DRIVER, () -> "supports CUDA " + Gpu.driverVersion()),
        "NVRTC: " + describe(Library.NVRTC, () -> "version " + KernelCompiler.version()),
        "cuFFT (optional): " + describe(Library.CUFFT, () -> "version " + CufftPlan.version()),
        "Kernel cache: " + LibraryFolders.kernelCache());
  }

  private static String describe(Library library, Supplier<String> version) {
    try {
      String origin = library.load();
      return version.get() + ", from " + origin;
    } catch (DeviceException e) {
      return String.valueOf(e.getMessage());
    }
  }
}
