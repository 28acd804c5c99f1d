// The two emulated devices.
#pragma once

#include <cstddef>

#include "kernel/abi.h"

namespace emulator {

inline constexpr int kDeviceCount = 2;
inline constexpr std::size_t kDeviceMemory = std::size_t{4} << 30;
inline constexpr unsigned kMaxThreads = 1024;
inline constexpr unsigned kDefaultSharedLimit = 48 * 1024;
inline constexpr abi::Index kMaxBlockSize = {1024, 1024, 64};
inline constexpr abi::Index kMaxGridSize = {0x7fffffff, 65535, 65535};

struct Device {
  const char* name;
  int architecture;  // 86 for compute capability 8.6
  int multiprocessors;
  int threads_per_multiprocessor;
  unsigned shared_per_multiprocessor;
  unsigned opt_in_shared_limit;
};

void RequireInitialized();

// The device with this number, after CUDA_VISIBLE_DEVICES has had its say.
const Device& VisibleDevice(int ordinal);

}  // namespace emulator
