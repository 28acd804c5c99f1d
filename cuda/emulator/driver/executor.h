// Runs a kernel: one block at a time, and a block's threads as fibers.
#pragma once

#include <vector>

#include "driver/memory.h"
#include "driver/modules.h"

namespace emulator {

// Each argument starts on a slot of its own, which is aligned for any type that a kernel takes.
struct alignas(32) ArgumentSlot {
  static std::size_t Needed(std::size_t size) { return (size + 31) / 32; }
  char bytes[32];
};

struct Launch {
  Function function;
  abi::Index grid_size, block_size;
  unsigned dynamic_shared_bytes;
  std::vector<ArgumentSlot> arguments;
};

inline unsigned long Volume(abi::Index size) { return 1ul * size.x * size.y * size.z; }

// Throws a Failure that names the kernel and the thread at the first fault. Not reentrant.
void Execute(const Launch& launch, const Memory& memory);

}  // namespace emulator
