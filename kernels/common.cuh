// What every kernel needs. The host defines REAL as double or float.
//
// Some kernels ask for just one resident block in their launch bounds. Without that, the assembler
// spills a few registers to reach the next step in occupancy.
#ifndef OFFGRID_COMMON_CUH
#define OFFGRID_COMMON_CUH

typedef REAL real;

// Offsets into grids and batches can pass 2^31.
typedef long long offset;

template <typename T>
struct Pair;
template <>
struct Pair<double> {
  typedef double2 type;
};
template <>
struct Pair<float> {
  typedef float2 type;
};
typedef Pair<real>::type complex;

// Counts along up to three axes.
struct Shape {
  int n[3];
};

__device__ __forceinline__ complex make_complex(real re, real im) {
  complex z;
  z.x = re;
  z.y = im;
  return z;
}

__device__ __forceinline__ complex scaled(real a, complex z) {
  return make_complex(a * z.x, a * z.y);
}

// Returns sum + a·z.
__device__ __forceinline__ complex add_scaled(complex sum, real a, complex z) {
  return make_complex(sum.x + a * z.x, sum.y + a * z.y);
}

__device__ __forceinline__ complex product(complex a, complex b) {
  return make_complex(a.x * b.x - a.y * b.y, a.x * b.y + a.y * b.x);
}

__device__ __forceinline__ offset thread_index() {
  return (offset)blockIdx.x * blockDim.x + threadIdx.x;
}

__device__ __forceinline__ offset thread_count() { return (offset)gridDim.x * blockDim.x; }

// Adds up runs of `lanes` adjacent entries, a power of two, into the first entry of each run. Every
// thread of the block must call this, after writing its own entry.
__device__ __forceinline__ void sum_runs(double* entries, int lanes) {
  for (int step = lanes / 2; step > 0; step /= 2) {
    __syncthreads();
    if ((int)threadIdx.x % lanes < step) entries[threadIdx.x] += entries[threadIdx.x + step];
  }
}

#endif
