// Stacks that take turns on one thread of the host.
#pragma once

#include <cstddef>

#include "kernel/abi.h"

namespace emulator {

// Room for a kernel's largest frame, the hooks and a signal handler. The odd size spreads the tops
// of the stacks over the cache's sets.
inline constexpr std::size_t kStackSize = 2 * abi::kMaxFrame + 5 * 64;

// The lowest address of one of a pool of stacks, as many as a block can have threads.
abi::Address PooledStack(unsigned index);

// Returns a stack pointer that, switched to, calls `start`, which must never return.
void* NewFiber(abi::Address stack, void (*start)());

// Saves the caller in `*from` and resumes `to`. Unlike swapcontext it makes no system call.
extern "C" [[gnu::visibility("hidden")]] void SwitchFiber(void** from, void* to);

}  // namespace emulator
