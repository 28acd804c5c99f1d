#include "driver/fibers.h"

#include "driver/arena.h"
#include "driver/devices.h"

// The System V ABI has a callee keep these six registers and no others.
asm(R"(
  .pushsection .text
  .globl SwitchFiber
  .hidden SwitchFiber
  .type SwitchFiber, @function
  .balign 16
SwitchFiber:
  push %rbp; push %rbx; push %r12; push %r13; push %r14; push %r15
  mov %rsp, (%rdi)
  mov %rsi, %rsp
  pop %r15; pop %r14; pop %r13; pop %r12; pop %rbx; pop %rbp
  ret
  .size SwitchFiber, . - SwitchFiber
  .popsection
)");

namespace emulator {

Address PooledStack(unsigned index) {
  static const Address pool = reinterpret_cast<Address>(ReservePages(kMaxThreads * kStackSize));
  return pool + index * kStackSize;
}

void* NewFiber(Address stack, void (*start)()) {
  constexpr int kSavedRegisters = 6;
  auto* top = reinterpret_cast<Address*>(stack + kStackSize);
  top[-1] = 0;  // where a call would have left its return address
  top[-2] = reinterpret_cast<Address>(start);
  return top - 2 - kSavedRegisters;
}

}  // namespace emulator
