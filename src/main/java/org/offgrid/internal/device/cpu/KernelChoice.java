package org.offgrid.internal.device.cpu;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.System.Logger.Level;
import java.lang.management.ManagementFactory;
import java.util.Optional;
import org.offgrid.internal.device.Scalar;

/**
 * Decides once which kernels this JVM runs. Vector API code that C2 cannot turn into vector
 * instructions is a hundred times slower than plain loops, so any doubt means plain loops.
 */
final class KernelChoice {
  static final Kernels KERNELS = choose();

  private KernelChoice() {}

  private static Kernels choose() {
    Optional<String> obstacle = obstacle();
    if (obstacle.isEmpty()) {
      return new VectorKernels();
    }
    System.getLogger("org.offgrid")
        .log(Level.INFO, "Offgrid is using plain loops, which are slower: " + obstacle.get());
    return new PlainKernels();
  }

  static Optional<String> obstacle() {
    if (ModuleLayer.boot().findModule("jdk.incubator.vector").isEmpty()) {
      return Optional.of("start Java with --add-modules=jdk.incubator.vector");
    }
    try {
      HotSpotDiagnosticMXBean jvm =
          ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
      if (!Boolean.parseBoolean(jvm.getVMOption("UseFMA").getValue())) {
        return Optional.of("this JVM has no fused multiply-add instruction (-XX:+UseFMA)");
      }
      String mode = System.getProperty("java.vm.info", "");
      if (mode.contains("interpreted")
          || mode.contains("emulated-client")
          || (Boolean.parseBoolean(jvm.getVMOption("TieredCompilation").getValue())
              && Integer.parseInt(jvm.getVMOption("TieredStopAtLevel").getValue()) < 4)) {
        return Optional.of("the C2 compiler is off; drop -Xint or -XX:TieredStopAtLevel");
      }
    } catch (RuntimeException | LinkageError e) {
      return Optional.of("cannot tell whether this JVM compiles vector code (" + e + ")");
    }
    if (new VectorKernels().lanes(Scalar.DOUBLE) < 2) {
      return Optional.of("this JVM has no vectors of 128 bits or more (-XX:MaxVectorSize)");
    }
    return Optional.empty();
  }
}
