// Ties a compiled module to the driver. Kernels are compiled with -fsanitize=thread, which reports
// every load and store, but no sanitizer's runtime is linked: the calls land in the driver's hooks.
#pragma once

#include "abi.h"

// Assembly keeps these out of the compiler's sight, and so free of instrumentation.
asm(R"(
  .macro emulator_symbol name
    .globl \name
    .hidden \name
    \name:
  .endm
  .macro emulator_hook name, slot
    emulator_symbol \name
    jmp *emulator_environment + 48 + 8 * \slot(%rip)
  .endm

  .pushsection .text
  emulator_hook __tsan_read1, 0
  emulator_hook __tsan_read2, 1
  emulator_hook __tsan_read4, 2
  emulator_hook __tsan_read8, 3
  emulator_hook __tsan_read16, 4
  emulator_hook __tsan_write1, 5
  emulator_hook __tsan_write2, 6
  emulator_hook __tsan_write4, 7
  emulator_hook __tsan_write8, 8
  emulator_hook __tsan_write16, 9
  emulator_hook __tsan_read_range, 10
  emulator_hook __tsan_write_range, 11
  emulator_hook __ubsan_handle_out_of_bounds_abort, 12
  emulator_hook __ubsan_handle_type_mismatch_v1_abort, 13
  emulator_hook __ubsan_handle_divrem_overflow_abort, 14
  emulator_hook emulator_atomic, 15
  emulator_hook emulator_barrier, 16
  emulator_symbol __tsan_init
  emulator_symbol __tsan_func_entry
  emulator_symbol __tsan_func_exit
  ret
  .popsection

  .pushsection .bss
  .balign 64
  emulator_symbol emulator_environment
  emulator_symbol threadIdx
  .zero 12
  emulator_symbol blockIdx
  .zero 12
  emulator_symbol blockDim
  .zero 12
  emulator_symbol gridDim
  .zero 12 + 8 * 17
  .balign 64
  .zero 1024 + 16
  emulator_symbol emulator_dynamic_shared
  .zero 99 * 1024 + 1024
  .popsection

  .pushsection emulator_shared_uses, "aw"
  .balign 8
  .quad 0, 0, 0
  .popsection

  .pushsection .data
  .balign 8
  .globl emulator_module
  emulator_module:
  .quad emulator_environment, emulator_dynamic_shared
  .quad __start_emulator_shared_uses + 24, __stop_emulator_shared_uses
  .quad __ehdr_start, __bss_start
  .popsection
)");

static_assert(sizeof(emulator::abi::Environment) == 48 + 8 * 17 &&
                  sizeof(emulator::abi::SharedUse) == 24 &&
                  emulator::abi::kMaxDynamicShared == 99 * 1024 &&
                  emulator::abi::kSharedGuard == 1024,
              "the assembly above must follow abi.h");

#pragma GCC visibility push(hidden)
extern "C" {
// Constant as far as any one thread can tell.
extern const emulator::abi::Index threadIdx, blockIdx, blockDim, gridDim;
extern char emulator_dynamic_shared[];
void emulator_atomic(const void* address, unsigned long size);
void emulator_barrier(int site);
}
#pragma GCC visibility pop

// nvrtc/translation.cc rewrites kernels and __shared__ declarations in terms of what follows.
namespace emulator {

// Aligned as declared and no better, so that a cast which counts on luck is caught.
template <class T, unsigned Alignment>
struct alignas(2 * Alignment) alignas(64) Shared {
  static constexpr unsigned kOffset = abi::kSharedGuard + (Alignment < 4 ? 4 : Alignment);
  char before[kOffset];
  T value;
  char after[abi::kSharedGuard];
};

template <auto& Variable>
[[gnu::always_inline]] inline int RecordUse() {
  asm volatile(
      "1: nop\n"
      ".pushsection emulator_shared_uses, \"aw\"\n"
      ".quad 1b, %p0 + %c1, %c2\n"
      ".popsection" ::"X"(&Variable),
      "i"(Variable.kOffset), "i"(sizeof Variable.value));
  return 0;
}

template <class T>
struct Element;
template <class T>
struct Element<T[]> {
  using Pointer = T*;
};

template <auto Function, class Signature = decltype(Function)>
struct Entry;
template <auto Function, class... Parameters>
struct Entry<Function, void (*)(Parameters...)> {
  static constexpr int kCount = sizeof...(Parameters);

  template <int... I>
  struct Call {
    [[gnu::no_sanitize("thread", "undefined")]] static void Run(void* const* arguments) {
      Function(*static_cast<Parameters*>(arguments[I])...);
    }
  };

  template <int Count = kCount>
  static constexpr auto kRun = Call<__integer_pack(Count)...>::Run;

  // abi::Kernel, with the function's own type so that no cast stands in the way of constexpr.
  struct Description {
    decltype(Function) function = Function;
    void (*run)(void* const*) = kRun<>;
    int max_threads;
    int parameter_count = kCount;
    unsigned parameter_sizes[abi::kMaxParameters] = {sizeof(Parameters)...};

    constexpr Description(int threads = 1024, int /*min_blocks*/ = 1) : max_threads(threads) {}
  };
};

}  // namespace emulator
