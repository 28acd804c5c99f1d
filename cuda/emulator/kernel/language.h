// The part of CUDA C++ that the emulator knows, included before every program. It uses no standard
// header, as they would take longer to compile than the kernels do.
#pragma once

#include "linkage.h"
#include "mathematics.h"

#define __device__
#define __host__
#define __constant__
#define __forceinline__ inline __attribute__((always_inline))
#define __noinline__ __attribute__((noinline))
#define __align__(bytes) __attribute__((aligned(bytes)))
#define __syncthreads() emulator_barrier(__COUNTER__)

using size_t = unsigned long;
using ptrdiff_t = long;
using uint3 = emulator::abi::Index;
using dim3 = emulator::abi::Index;

#define EMULATOR_VECTORS(name, T)                                    \
  struct alignas(2 * sizeof(T)) name##2 { T x, y; };                 \
  struct name##3 { T x, y, z; };                                     \
  struct alignas(16) name##4 { T x, y, z, w; };                      \
  inline name##2 make_##name##2(T x, T y) { return {x, y}; }         \
  inline name##3 make_##name##3(T x, T y, T z) { return {x, y, z}; } \
  inline name##4 make_##name##4(T x, T y, T z, T w) { return {x, y, z, w}; }
EMULATOR_VECTORS(int, int)
EMULATOR_VECTORS(float, float)
EMULATOR_VECTORS(double, double)
#undef EMULATOR_VECTORS

template <class T>
inline T __ldg(const T* address) {
  return *address;
}

// One thread runs at a time, so plain arithmetic is atomic. It has a hook of its own because
// atomics do not race with each other.
#define EMULATOR_ATOMIC(name, T, result)                                                       \
  [[gnu::no_sanitize("thread", "undefined"), gnu::noipa]] inline T name(T* address, T value) { \
    emulator_atomic(address, sizeof(T));                                                       \
    T old = *address;                                                                          \
    *address = result;                                                                         \
    return old;                                                                                \
  }
EMULATOR_ATOMIC(atomicAdd, int, unsigned(old) + value)
EMULATOR_ATOMIC(atomicAdd, unsigned, old + value)
EMULATOR_ATOMIC(atomicAdd, unsigned long long, old + value)
EMULATOR_ATOMIC(atomicAdd, float, old + value)
#if __CUDA_ARCH__ >= 600
EMULATOR_ATOMIC(atomicAdd, double, old + value)
#endif
EMULATOR_ATOMIC(atomicMin, int, min(old, value))
EMULATOR_ATOMIC(atomicMax, int, max(old, value))
#undef EMULATOR_ATOMIC
