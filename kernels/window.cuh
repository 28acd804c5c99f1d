// The window, one polynomial for each of its WIDTH cells.
#ifndef OFFGRID_WINDOW_CUH
#define OFFGRID_WINDOW_CUH

#include "common.cuh"

struct Window {
  const real* coefficients;  // WIDTH for each power, the highest power first.
  long long terms;
};

__device__ __forceinline__ real weight_at(const Window& window, int piece, real t) {
  real weight = 0;
  for (int term = 0; term < (int)window.terms; term++) {
    weight = weight * t + __ldg(&window.coefficients[term * WIDTH + piece]);
  }
  return weight;
}

// Evaluates every piece. Callers index the result by constants only, so it stays in registers.
__device__ __forceinline__ void all_weights(const Window& window, real t, real (&weights)[WIDTH]) {
#pragma unroll
  for (int piece = 0; piece < WIDTH; piece++) weights[piece] = 0;
#pragma unroll 1
  for (int term = 0; term < (int)window.terms; term++) {
#pragma unroll
    for (int piece = 0; piece < WIDTH; piece++) {
      weights[piece] = weights[piece] * t + __ldg(&window.coefficients[term * WIDTH + piece]);
    }
  }
}

#endif
