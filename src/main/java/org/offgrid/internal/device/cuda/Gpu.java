package org.offgrid.internal.device.cuda;

import static jcuda.driver.CUdevice_attribute.CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MAJOR;
import static jcuda.driver.CUdevice_attribute.CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MINOR;
import static jcuda.driver.CUdevice_attribute.CU_DEVICE_ATTRIBUTE_MAX_SHARED_MEMORY_PER_BLOCK;
import static jcuda.driver.CUdevice_attribute.CU_DEVICE_ATTRIBUTE_MAX_SHARED_MEMORY_PER_BLOCK_OPTIN;
import static org.offgrid.internal.device.cuda.Status.check;

import java.nio.charset.StandardCharsets;
import java.util.Locale;
import jcuda.driver.CUdevice;
import jcuda.driver.JCudaDriver;

/**
 * What the driver says about one GPU.
 *
 * @param capability the compute capability, such as 86 for 8.6
 * @param sharedBytes the most shared memory that a block can ask for
 */
record Gpu(
    int index, CUdevice handle, String name, int capability, long memoryBytes, int sharedBytes) {
  /** Starts the driver, and returns how many GPUs it shows. */
  static int count() {
    check(JCudaDriver.cuInit(0), "starting the NVIDIA driver");
    int[] count = new int[1];
    check(JCudaDriver.cuDeviceGetCount(count), "cuDeviceGetCount");
    return count[0];
  }

  /** Returns the newest CUDA version that the driver supports, such as "12.4". */
  static String driverVersion() {
    int[] version = new int[1];
    check(JCudaDriver.cuDriverGetVersion(version), "cuDriverGetVersion");
    return version[0] / 1000 + "." + version[0] % 1000 / 10;
  }

  static Gpu at(int index) {
    int count = count();
    if (index < 0 || index >= count) {
      throw new IllegalArgumentException(
          "there is no CUDA device " + index + "; the driver shows " + count + ", numbered from 0");
    }
    CUdevice handle = new CUdevice();
    check(JCudaDriver.cuDeviceGet(handle, index), "cuDeviceGet");
    byte[] name = new byte[256];
    check(JCudaDriver.cuDeviceGetName(name, name.length, handle), "cuDeviceGetName");
    long[] memory = new long[1];
    check(JCudaDriver.cuDeviceTotalMem(memory, handle), "cuDeviceTotalMem");
    return new Gpu(
        index,
        handle,
        new String(name, StandardCharsets.US_ASCII).split("\0", 2)[0],
        10 * attribute(handle, CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MAJOR)
            + attribute(handle, CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MINOR),
        memory[0],
        Math.max(
            attribute(handle, CU_DEVICE_ATTRIBUTE_MAX_SHARED_MEMORY_PER_BLOCK),
            attribute(handle, CU_DEVICE_ATTRIBUTE_MAX_SHARED_MEMORY_PER_BLOCK_OPTIN)));
  }

  @Override
  public String toString() {
    return String.format(
        Locale.ROOT,
        "CUDA device %d, %s, compute capability %d.%d, %.1f GiB",
        index,
        name,
        capability / 10,
        capability % 10,
        memoryBytes / 0x1p30);
  }

  private static int attribute(CUdevice handle, int attribute) {
    int[] value = new int[1];
    check(JCudaDriver.cuDeviceGetAttribute(value, attribute, handle), "cuDeviceGetAttribute");
    return value[0];
  }
}
