package org.offgrid.nfft;

/**
 * The two numbers that fix a prolate window, and the error that follows from them.
 *
 * <p>Aliasing falls as exp(−πw·√(1 − 1/σ)) (Barnett, Magland and af Klinteberg, "A parallel
 * non-uniform fast Fourier transform library based on an 'exponential of semicircle' kernel"). The
 * factors in front of that are upper envelopes of the computed error of this window, taken at the
 * worst position of a point in its cell, so that they also hold for clustered points.
 *
 * @param width w, in grid cells
 * @param oversampling σ: frequencies up to π/σ radians a cell are passed
 */
record WindowShape(int width, double oversampling) {
  /** Bounds the error on one axis, over {@link #decay}, for any one mode and any one point. */
  private static final double WORST_CASE = 16;

  /** The same for the worst mode, in the mean over points. */
  private static final double WORST_MODE = 12;

  /** The promise for a single mode or point is this many times the tolerance. */
  private static final double SINGLE_MODE_ALLOWANCE = 10;

  /** Allows for chance in data of moderate size. */
  private static final double MARGIN = 1.15;

  private static final int SAMPLES = 16;

  /** Returns c. The main lobe ends just short of the nearest alias, which measures best. */
  double bandwidth() {
    return Math.PI * width * (1 - 0.5 / oversampling) - 0.1;
  }

  /** Returns the highest passed frequency as an argument of the prolate function. */
  double bandEdge() {
    return Math.PI * width / (2 * oversampling * bandwidth());
  }

  double decay() {
    return Math.exp(-Math.PI * width * Math.sqrt(1 - 1 / oversampling));
  }

  /** Returns the aliasing error for data spread evenly over these modes. */
  double aliasing(int[] modes) {
    double typical = (0.6 + 10 * (1 - 1 / oversampling)) * Math.pow(4.0 / width, 0.2);
    double squares = 0;
    for (int count : modes) {
      squares += typical * typical + WORST_MODE * WORST_MODE / count;
    }
    double singleMode = modes.length * WORST_CASE / SINGLE_MODE_ALLOWANCE;
    return decay() * Math.max(MARGIN * Math.sqrt(squares), singleMode);
  }

  /** Returns the aliasing error for data at the worst frequency. */
  double worstAliasing(int dimension) {
    return decay() * WORST_MODE * Math.sqrt(dimension);
  }

  /** Returns by how much deconvolution raises white noise, for data spread evenly over the band. */
  double amplification(int dimension) {
    double squares = 0;
    for (int i = 0; i < SAMPLES; i++) {
      squares += Math.pow(spectrum(bandEdge() * (i + 0.5) / SAMPLES), -2) / SAMPLES;
    }
    double even = Math.pow(meanGain() * Math.sqrt(squares), dimension);
    double singleMode = worstAmplification(dimension) / SINGLE_MODE_ALLOWANCE;
    return Math.max(1, Math.max(even, singleMode));
  }

  /** Returns the same for data at the worst frequency. */
  double worstAmplification(int dimension) {
    return Math.max(1, Math.pow(meanGain() / spectrum(bandEdge()), dimension));
  }

  /** Returns the root mean square of the spectrum over all the grid's frequencies. */
  private double meanGain() {
    return Math.sqrt(Math.sqrt(Math.PI / bandwidth()) * bandwidth() / (Math.PI * width));
  }

  /** Returns the large-bandwidth form of the prolate function, good to a few per cent. */
  private double spectrum(double x) {
    double root = Math.sqrt(1 - x * x);
    return Math.exp(bandwidth() * (root - 1)) * Math.sqrt(2 / (root * (1 + root)));
  }
}
