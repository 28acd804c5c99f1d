// Takes coordinates to fractions of a turn in double-double, as AxisMap does on the host. The _rn
// intrinsics keep the compiler from fusing operations whose rounding errors are being measured.
#ifndef OFFGRID_POSITION_CUH
#define OFFGRID_POSITION_CUH

#include "common.cuh"

// One array of doubles or floats for each axis.
struct Coordinates {
  const void* data[3];
  long long is_float[3];
};

// Coordinate x lies at (x − origin)·(high + low) turns.
struct AxisMaps {
  double origin[3];
  double high[3];
  double low[3];
};

// The sum high + low, with high between −1/2 and 1/2.
struct Turns {
  double high;
  double low;
};

__device__ __forceinline__ double coordinate(const Coordinates& axes, int axis, offset point) {
  return axes.is_float[axis] ? ((const float*)axes.data[axis])[point]
                             : ((const double*)axes.data[axis])[point];
}

// Returns x·(high + low) less a whole number of turns.
__device__ __forceinline__ Turns reduced_product(double x, double high, double low) {
  const double rounded = __dmul_rn(x, high);
  Turns turns;
  turns.high = __dsub_rn(rounded, rint(rounded));
  turns.low = __fma_rn(x, low, __fma_rn(x, high, -rounded));
  return turns;
}

__device__ __forceinline__ Turns to_turns(double x, const AxisMaps& maps, int axis) {
  const double origin = maps.origin[axis];
  const double shifted = __dsub_rn(x, origin);
  const double taken = __dsub_rn(x, shifted);
  const double lost = __dadd_rn(__dsub_rn(x, __dadd_rn(shifted, taken)), __dsub_rn(taken, origin));
  Turns turns = reduced_product(shifted, maps.high[axis], maps.low[axis]);
  turns.low = __fma_rn(lost, maps.high[axis], turns.low);
  return turns;
}

#endif
