// Transforms by their definitions, in double, for problems too small to repay a grid.

#include "modes.cuh"
#include "position.cuh"

#define DIRECT_THREADS 256

struct Sums {
  offset terms;    // In each sum.
  offset targets;  // Sums in one member of the batch.
  offset first;    // This launch does the batch's sums from here
  offset end;      // up to here.
  offset lanes;    // Threads that share a sum: a power of two, at most DIRECT_THREADS.
  offset sign;
};

__device__ __forceinline__ double fraction(double x, double high, double low) {
  const Turns turns = reduced_product(x, high, low);
  return turns.high + (turns.low - rint(turns.low));
}

// Sets out[target] to the sum of in[term]·exp(sign·2πi·turns(target, term)).
template <typename Phase>
__device__ __forceinline__ void add_up(const Sums& sums, const complex* in, complex* out,
                                       double* real_parts, double* imaginary_parts, Phase turns) {
  const int lanes = (int)sums.lanes;
  const int lane = threadIdx.x % lanes;
  const offset output = sums.first + thread_index() / lanes;
  double re = 0;
  double im = 0;
  if (output < sums.end) {
    const offset target = output % sums.targets;
    in += output / sums.targets * sums.terms;
    for (offset term = lane; term < sums.terms; term += lanes) {
      double sine;
      double cosine;
      sincospi(2.0 * sums.sign * turns(target, term), &sine, &cosine);
      const complex weight = in[term];
      re += weight.x * cosine - weight.y * sine;
      im += weight.x * sine + weight.y * cosine;
    }
  }
  real_parts[threadIdx.x] = re;
  imaginary_parts[threadIdx.x] = im;
  sum_runs(real_parts, lanes);
  sum_runs(imaginary_parts, lanes);
  if (lane == 0 && output < sums.end) {
    out[output] = make_complex((real)real_parts[threadIdx.x], (real)imaginary_parts[threadIdx.x]);
  }
}

// The NFFT. The terms are the modes and the targets the points, or the reverse for the adjoint.
extern "C" __global__ void __launch_bounds__(DIRECT_THREADS, 1)
    sum_modes(Sums sums, int adjoint, Shape modes, int fft_order, Coordinates points, AxisMaps maps,
              const complex* __restrict__ in, complex* __restrict__ out) {
  __shared__ double real_parts[DIRECT_THREADS];
  __shared__ double imaginary_parts[DIRECT_THREADS];
  add_up(sums, in, out, real_parts, imaginary_parts, [&](offset target, offset term) {
    const offset point = adjoint ? term : target;
    offset mode = adjoint ? target : term;
    double total = 0;
#pragma unroll
    for (int axis = DIM - 1; axis >= 0; axis--) {
      const int k = frequency_at((int)(mode % modes.n[axis]), modes.n[axis], fft_order);
      mode /= modes.n[axis];
      const Turns x = to_turns(coordinate(points, axis, point), maps, axis);
      total += fraction(k, x.high, x.low);
    }
    return total;
  });
}

// The type 3 transform. A radian is unit_high + unit_low turns.
extern "C" __global__ void __launch_bounds__(DIRECT_THREADS, 1)
    sum_frequencies(Sums sums, Coordinates sources, Coordinates targets, double unit_high,
                    double unit_low, const complex* __restrict__ in, complex* __restrict__ out) {
  __shared__ double real_parts[DIRECT_THREADS];
  __shared__ double imaginary_parts[DIRECT_THREADS];
  add_up(sums, in, out, real_parts, imaginary_parts, [&](offset target, offset term) {
    double total = 0;
#pragma unroll
    for (int axis = 0; axis < DIM; axis++) {
      const double x = coordinate(sources, axis, term);
      const double s = coordinate(targets, axis, target);
      const double radians = __dmul_rn(x, s);
      total += fraction(radians, unit_high, unit_low) +
               fraction(__fma_rn(x, s, -radians), unit_high, unit_low);
    }
    return total;
  });
}
