package org.offgrid.testing;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalInt;
import jcuda.CudaException;
import jcuda.driver.CUdevice;
import jcuda.driver.CUresult;
import jcuda.driver.JCudaDriver;

/**
 * Reads the CUDA emulator's counts and makes it fail. Its libraries must be loaded already, as they
 * are once an engine has been opened; no context need be current.
 */
public final class Emulator {
  // Commands travel as device attributes; cuda/emulator/driver/control.cc is the other end.
  private static final int IDENTIFY = 0x70;
  private static final int READ_COUNT = 0x71;
  private static final int READ_UPPER_HALF = 0x72;
  private static final int FAIL_ALLOCATION = 0x73;
  private static final int FAIL_CUFFT = 0x74;
  private static final int SET_SEED = 0x75;
  private static final int ARGUMENT_MASK = 0xffffff;
  private static final int SIGNATURE = 0x0ff6e1d;
  private static final List<String> CUFFT_MODES = List.of("", "fail", "fail-exec");

  private static volatile boolean found;

  private Emulator() {}

  /** Tells whether the CUDA driver in this process is the emulator. */
  public static boolean isRunning() {
    if (!found) {
      found = driverIsLoaded() && send(IDENTIFY, 0).orElse(0) == SIGNATURE;
    }
    return found;
  }

  /** Returns one of the counts that docs/emulator.md lists, such as {@code launches}. */
  public static long count(String name) {
    int lower =
        command(READ_COUNT, name.hashCode() & ARGUMENT_MASK)
            .orElseThrow(() -> new IllegalArgumentException("the emulator has no count " + name));
    long upper = command(READ_UPPER_HALF, 0).orElseThrow();
    return (upper << 32) | Integer.toUnsignedLong(lower);
  }

  /** Makes the nth device or pinned allocation from now fail, once; 0 disarms. */
  public static void failAllocation(int nth) {
    command(FAIL_ALLOCATION, nth).orElseThrow();
  }

  /** Makes cuFFT fail in planning ("fail"), in execution ("fail-exec"), or not at all (""). */
  public static void failCufft(String mode) {
    if (!CUFFT_MODES.contains(mode)) {
      throw new IllegalArgumentException("the mode must be one of " + CUFFT_MODES + ": " + mode);
    }
    command(FAIL_CUFFT, CUFFT_MODES.indexOf(mode)).orElseThrow();
  }

  /** Restarts the sequence of thread and block orders. */
  public static void seed(int seed) {
    command(SET_SEED, seed).orElseThrow();
  }

  // Touching JCuda before a driver is loaded would leave its classes unusable for good.
  private static boolean driverIsLoaded() {
    try {
      return Files.readString(Path.of("/proc/self/maps"), StandardCharsets.ISO_8859_1)
          .contains("/libcuda.so");
    } catch (IOException notLinux) {
      return false;
    }
  }

  private static OptionalInt command(int command, int argument) {
    if (argument < 0 || argument > ARGUMENT_MASK) {
      throw new IllegalArgumentException(argument + " is not in 0.." + ARGUMENT_MASK);
    }
    if (!isRunning()) {
      throw new IllegalStateException("the CUDA emulator is not loaded in this process");
    }
    return send(command, argument);
  }

  private static OptionalInt send(int command, int argument) {
    int[] answer = new int[1];
    try {
      int status =
          JCudaDriver.cuDeviceGetAttribute(answer, (command << 24) | argument, new CUdevice());
      return status == CUresult.CUDA_SUCCESS ? OptionalInt.of(answer[0]) : OptionalInt.empty();
    } catch (CudaException refused) {
      return OptionalInt.empty();
    }
  }
}
