package org.offgrid;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.offgrid.testing.Engines.SHARED;

import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.offgrid.nfft.Nfft;
import org.offgrid.task.TooLargeException;
import org.offgrid.testing.Data;
import org.offgrid.testing.Engines;
import org.offgrid.testing.OtherJvm;

class EngineTest {
  private static final String VECTORS = "--add-modules=jdk.incubator.vector";

  /** Runs large transforms, leaves everything open, and names the threads that would outlive it. */
  static final class Careless {
    private Careless() {}

    public static void main(String[] args) {
      Engine engine = Engine.cpu(4);
      for (int[] modes : new int[][] {{1 << 17}, {2, 1 << 15}}) {
        Nfft.modes(modes)
            .points(Data.uniform(new Random(1), modes.length, 5000))
            .plan(engine)
            .adjoint(new double[10_000]);
      }
      System.out.println(engine);
      System.out.println(
          Thread.getAllStackTraces().keySet().stream()
              .filter(thread -> !thread.isDaemon())
              .map(Thread::getName)
              .toList());
    }
  }

  static final class Describe {
    private Describe() {}

    public static void main(String[] args) {
      System.out.println(Engine.cpu() + " " + Engine.cpu());
    }
  }

  /** Fills the heap, is refused a plan that would fit an empty one, and carries on. */
  static final class Crowded {
    private Crowded() {}

    public static void main(String[] args) {
      Engine engine = Engine.cpu(2);
      Nfft.Builder builder = Nfft.modes(1000, 1000).points(Data.uniform(new Random(1), 2, 1000));
      try (DeviceVector ballast = engine.allocate(new Space(10_000_000, false, Precision.DOUBLE))) {
        System.out.println(builder.plan(engine) + " beside " + ballast);
      } catch (TooLargeException e) {
        System.out.println(e.getMessage());
      }
      System.out.println(builder.plan(engine));
    }
  }

  @Test
  @Tag(Engines.CONTRACT)
  void thisJvmRunsTheKernelsThatItWasStartedFor() {
    String wanted = System.getProperty("offgrid.test.kernels");
    assumeTrue(wanted != null, "this run takes the host's widest vectors");
    String actual = SHARED.toString();
    boolean narrowerHost = wanted.startsWith("256") && actual.contains("128-bit");
    assumeTrue(!narrowerHost, "the host has no vectors this wide");
    assertThat(actual).contains(wanted);
  }

  @Test
  void anEngineLeftOpenDoesNotKeepTheJvmAlive() throws Exception {
    assertThat(OtherJvm.run(Careless.class, VECTORS)).contains("[main]");
    assertThat(OtherJvm.run(Careless.class)).contains("[main]", "JTransforms");
  }

  @Test
  void plainLoopsAreAnnouncedOnceWithTheFlagThatWouldHelp() throws Exception {
    assertThat(OtherJvm.run(Describe.class))
        .containsOnlyOnce(VECTORS)
        .contains("plain loops and JTransforms");
    assertThat(OtherJvm.run(Describe.class, VECTORS, "-XX:TieredStopAtLevel=1"))
        .containsOnlyOnce("C2 compiler is off");
    assertThat(OtherJvm.run(Describe.class, VECTORS, "-XX:-UseFMA"))
        .containsOnlyOnce("fused multiply-add");
  }

  @Test
  void aFullHeapIsARefusalAfterWhichTheEngineStillWorks() throws Exception {
    assertThat(OtherJvm.run(Crowded.class, "-Xmx96m", "-XX:+UseG1GC"))
        .contains("the oversampled grid needs", "-Xmx", "prolate window");
  }

  @Test
  @Tag(Engines.CONTRACT)
  void vectorsStartAtZeroAndConvertBetweenPrecisions() {
    for (Precision precision : Precision.values()) {
      DeviceVector vector = SHARED.allocate(new Space(3, false, precision));
      assertThat(vector.toArray()).containsExactly(0, 0, 0);
      float[] floats = new float[3];
      vector.copyFrom(new double[] {1, -2, 0.1});
      vector.copyTo(floats);
      assertThat(floats).containsExactly(1, -2, 0.1f);
      vector.copyFrom(new float[] {4, 5, 6});
      assertThat(vector.toArray()).containsExactly(4, 5, 6);
      vector.close();
      vector.close();
      assertThatIllegalStateException()
          .isThrownBy(vector::toArray)
          .withMessage("the vector is closed");
    }
  }

  @Test
  void badArgumentsNameTheirCause() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Engine.cpu(0))
        .withMessageContaining("threads");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> new Space(-1, true, Precision.FLOAT))
        .withMessageContaining("size");
    assertThatThrownBy(() -> SHARED.allocate(new Space(1L << 40, true, Precision.FLOAT)))
        .isInstanceOf(TooLargeException.class);
    try (DeviceVector vector = SHARED.allocate(new Space(1, true, Precision.FLOAT))) {
      assertThatIllegalArgumentException()
          .isThrownBy(() -> vector.copyFrom(new double[] {0, 1e300}))
          .withMessageContaining("too large for float");
    }
  }
}
