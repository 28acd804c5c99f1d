// What a compiled module and the driver know of each other. Kernels include it, so it uses no
// standard header.
#pragma once

namespace emulator::abi {

using Address = unsigned long;

inline constexpr int kMaxParameters = 64;
inline constexpr unsigned kMaxDynamicShared = 99 * 1024;
inline constexpr unsigned kSharedGuard = 1024;
inline constexpr unsigned kMaxFrame = 64 * 1024;

struct Index {
  unsigned x, y, z;
};

// The start of each record that g++ passes to a handler of its undefined-behaviour checks.
struct SourceLocation {
  const char* file;
  unsigned line, column;
};

// The driver's side of each call that a kernel makes. linkage.h relies on the order.
struct Hooks {
  void (*read[5])(Address);  // 1, 2, 4, 8 and 16 bytes
  void (*write[5])(Address);
  void (*read_range)(Address, Address size);
  void (*write_range)(Address, Address size);
  void (*bad_index)(const SourceLocation*);
  void (*misaligned)(const SourceLocation*);
  void (*bad_division)(const SourceLocation*);
  void (*atomic)(Address, Address size);
  void (*barrier)(int site);
};

// What the driver writes into a module before it runs a thread.
struct Environment {
  Index thread, block, block_size, grid_size;
  Hooks hooks;
};

// One use of a static __shared__ variable. The code's address tells which kernel it belongs to.
struct SharedUse {
  Address code, variable, size;
};

// Exported as emulator_kernel_NAME.
struct Kernel {
  void (*function)();
  void (*run)(void* const* arguments);
  int max_threads;
  int parameter_count;
  unsigned parameter_sizes[kMaxParameters];
};

// Exported as emulator_module.
struct Module {
  Environment* environment;
  Address dynamic_shared;
  const SharedUse *uses_begin, *uses_end;
  Address constants_begin, constants_end;
};

}  // namespace emulator::abi
