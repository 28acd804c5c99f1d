// One stage of Stockham's FFT, from one buffer to another, for when cuFFT cannot be used. The data
// are [outer][length][inner], and the transform runs along the middle axis.

#include "common.cuh"

struct Stage {
  offset butterflies;  // In all lines together.
  offset inner;
  offset length;
  offset done;  // The product of the earlier stages' radices.
  offset sign;
};

__device__ __forceinline__ void half_turns(double angle, double* sine, double* cosine) {
  sincospi(angle, sine, cosine);
}

__device__ __forceinline__ void half_turns(double angle, float* sine, float* cosine) {
  sincospif((float)angle, sine, cosine);
}

// Returns exp(sign·2πi·k/n).
__device__ __forceinline__ complex root(int k, int n, int sign) {
  complex z;
  half_turns(2.0 * sign * k / n, &z.y, &z.x);
  return z;
}

template <int RADIX>
__device__ __forceinline__ void run_stage(const Stage& stage, const complex* in, complex* out) {
  const int sign = (int)stage.sign;
  const int done = (int)stage.done;
  const int span = (int)stage.length / RADIX;
  complex roots[RADIX];
#pragma unroll
  for (int r = 0; r < RADIX; r++) roots[r] = root(2 * r > RADIX ? r - RADIX : r, RADIX, sign);

  for (offset index = thread_index(); index < stage.butterflies; index += thread_count()) {
    const offset outer_and_j = index / stage.inner;
    const offset outer = outer_and_j / span;
    const offset line = outer * stage.length * stage.inner + index % stage.inner;
    const int j = (int)(outer_and_j - outer * span);
    const int k = j % done;

    const complex step = root(k, done * RADIX, sign);
    complex twiddle = make_complex(1, 0);
    complex terms[RADIX];
#pragma unroll
    for (int r = 0; r < RADIX; r++) {
      terms[r] = product(twiddle, in[line + (j + r * span) * stage.inner]);
      twiddle = product(twiddle, step);
    }
#pragma unroll
    for (int q = 0; q < RADIX; q++) {
      complex sum = terms[0];
#pragma unroll
      for (int r = 1; r < RADIX; r++) {
        sum = add_scaled(sum, 1, product(roots[q * r % RADIX], terms[r]));
      }
      out[line + ((j - k) * RADIX + k + q * done) * stage.inner] = sum;
    }
  }
}

extern "C" __global__ void __launch_bounds__(256, 1)
    stockham(Stage stage, int radix, const complex* __restrict__ in, complex* __restrict__ out) {
  if (radix == 2) run_stage<2>(stage, in, out);
  if (radix == 3) run_stage<3>(stage, in, out);
  if (radix == 4) run_stage<4>(stage, in, out);
  if (radix == 5) run_stage<5>(stage, in, out);
}
