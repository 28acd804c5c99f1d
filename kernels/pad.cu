// Deconvolution fused with zero padding, and its adjoint. Shapes have three axes, with leading
// ones. Each row is cut into pieces of blockDim.x, one for each block; blockIdx.y is the batch's
// member.

#include "common.cuh"
#include "modes.cuh"

// For each axis, the factor of frequency k at |k|.
struct Factors {
  const real* at[3];
};

// Finds this thread's place in an array of the given shape. Returns false beyond the row's end.
__device__ __forceinline__ bool own_place(const Shape& shape, int (&place)[3]) {
  const unsigned pieces = (shape.n[2] - 1) / blockDim.x + 1;
  const unsigned row = blockIdx.x / pieces;
  const unsigned column = blockIdx.x % pieces * blockDim.x + threadIdx.x;
  place[0] = row / shape.n[1];
  place[1] = row % shape.n[1];
  place[2] = column;
  return column < (unsigned)shape.n[2];
}

__device__ __forceinline__ offset flat_index(const Shape& shape, const int (&place)[3]) {
  offset index = blockIdx.y;
#pragma unroll
  for (int axis = 0; axis < 3; axis++) index = index * shape.n[axis] + place[axis];
  return index;
}

extern "C" __global__ void __launch_bounds__(256)
    pad(Shape modes, int fft_order, Shape grid, Factors factors,
        const complex* __restrict__ coefficients, complex* __restrict__ cells) {
  int cell[3];
  if (!own_place(grid, cell)) return;
  int mode[3];
  real factor = 1;
#pragma unroll
  for (int axis = 0; axis < 3; axis++) {
    const int count = modes.n[axis];
    const int k = cell[axis] < count - count / 2 ? cell[axis] : cell[axis] - grid.n[axis];
    if (k < -(count / 2)) {
      cells[flat_index(grid, cell)] = make_complex(0, 0);
      return;
    }
    mode[axis] = index_of(k, count, fft_order);
    factor *= factors.at[axis][max(k, -k)];
  }
  cells[flat_index(grid, cell)] = scaled(factor, coefficients[flat_index(modes, mode)]);
}

extern "C" __global__ void __launch_bounds__(256)
    crop(Shape modes, int fft_order, Shape grid, Factors factors, const complex* __restrict__ cells,
         complex* __restrict__ coefficients) {
  int mode[3];
  if (!own_place(modes, mode)) return;
  int cell[3];
  real factor = 1;
#pragma unroll
  for (int axis = 0; axis < 3; axis++) {
    const int k = frequency_at(mode[axis], modes.n[axis], fft_order);
    cell[axis] = k < 0 ? k + grid.n[axis] : k;
    factor *= factors.at[axis][max(k, -k)];
  }
  coefficients[flat_index(modes, mode)] = scaled(factor, cells[flat_index(grid, cell)]);
}
