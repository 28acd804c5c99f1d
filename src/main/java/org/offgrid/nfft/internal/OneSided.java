package org.offgrid.nfft.internal;

import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.offgrid.nfft.Nfft;

/** A setting of {@link Nfft.Builder} that higher transforms use, and that is not API. */
public final class OneSided {
  private static volatile @Nullable Consumer<Nfft.Builder> setter;

  private OneSided() {}

  /** Called when the builder's class loads, and so before any builder exists. */
  public static void install(Consumer<Nfft.Builder> implementation) {
    setter = implementation;
  }

  /**
   * Makes the samples real, and the first axis hold the frequencies from 0 up. The real part of
   * such a series can be any real function of that band, with half the coefficients.
   */
  public static Nfft.Builder apply(Nfft.Builder builder) {
    Objects.requireNonNull(setter).accept(builder);
    return builder.realSamples(true);
  }
}
