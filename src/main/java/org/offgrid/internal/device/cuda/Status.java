package org.offgrid.internal.device.cuda;

import jcuda.driver.CUresult;
import org.offgrid.task.DeviceException;

/** Turns the driver's status codes into exceptions. JCuda's own switch for that is global. */
final class Status {
  private Status() {}

  static void check(int status, String call) {
    if (status != CUresult.CUDA_SUCCESS) {
      throw new DeviceException(call + " failed with " + name(status) + advice(status), null);
    }
  }

  private static String name(int status) {
    return CUresult.stringFor(status) + " (" + status + ")";
  }

  private static String advice(int status) {
    return switch (status) {
      case CUresult.CUDA_ERROR_NO_DEVICE ->
          ": no GPU is visible; check nvidia-smi and CUDA_VISIBLE_DEVICES";
      case CUresult.CUDA_ERROR_UNSUPPORTED_PTX_VERSION ->
          ": update NVIDIA's driver to version 520 or later";
      case CUresult.CUDA_ERROR_SYSTEM_DRIVER_MISMATCH ->
          ": the driver was updated; restart the machine";
      case CUresult.CUDA_ERROR_OUT_OF_MEMORY -> ": the GPU's memory is full";
      default -> "";
    };
  }
}
