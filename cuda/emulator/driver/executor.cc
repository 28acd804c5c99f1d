#include "driver/executor.h"

#include "driver/devices.h"
#include "driver/fibers.h"
#include "driver/shared_memory.h"
#include "driver/shuffle.h"

namespace emulator {
namespace {

constexpr int kKernelEnd = -1;  // stands where a barrier's site would

struct Thread {
  abi::Index index;
  Address stack;
  void* saved;
};

// The launch that is running. Hooks take no context, so this is global. In a round, each thread
// runs to its next stop, which must be the same for all: one barrier, or the kernel's end.
struct Running {
  Reach reach;
  SharedMemory shared;
  abi::Environment* environment;
  Thread* current;
  Tour round;
  unsigned thread_count, stopped;
  bool first_round;
  int stop;

  const Launch* launch;
  const Memory* memory;
  const abi::Kernel* kernel;
  void* arguments[abi::kMaxParameters];
  Random random;
  void* host;
  Failure fault;
  Thread threads[kMaxThreads];
};

// Never destroyed: a kernel may be running on another thread when the process exits.
union Immortal {
  Immortal() : value() {}
  ~Immortal() {}
  Running value;
} immortal;
constexpr Running& running = immortal.value;

// Abandons the block's fibers. They hold nothing that needs freeing but the message of the fault.
[[noreturn]] void ReturnToHost() {
  SwitchFiber(&running.current->saved, running.host);
  __builtin_unreachable();
}

[[noreturn, gnu::cold]] void Fault(int status, std::string&& cause) {
  running.fault = {status, std::move(cause)};
  ReturnToHost();
}

[[gnu::noinline]] void CheckAccess(Access access, Address address, Address size,
                                   Address alignment) {
  const abi::Module& layout = running.launch->function.image->layout();
  bool own_stack = address - running.current->stack < kStackSize;
  bool constant = address >= layout.constants_begin && address + size <= layout.constants_end;
  if (access != Access::kAtomic && (own_stack || (constant && access == Access::kRead))) return;

  Failure failure{kSuccess};
  if (address % alignment != 0) {
    failure = {kMisalignedAddress, Format("%#lx is misaligned", address)};
  } else if (running.shared.IsNear(address) && !constant) {
    failure = running.shared.Check(access, address, size);
  } else if (!running.reach.Covers(address, size)) {
    failure = {kIllegalAddress, running.memory->Describe(address)};
  }
  if (failure.status == kSuccess) return;
  const char* kinds[] = {"read", "write", "atomic update"};
  Fault(failure.status, Format("%s of %lu bytes: %s", kinds[static_cast<int>(access)], size,
                               failure.cause.c_str()));
}

template <Access kAccess, unsigned kSize>
void OnAccess(Address address) {
  // g++ reports a pair of doubles as 16 bytes too. The stricter types have a check of their own.
  constexpr unsigned kAlignment = kSize < 8 ? kSize : 8;
  if (address % kAlignment == 0) {
    if (running.reach.Covers(address, kSize)) return;
    if (kSize >= 4 && running.shared.IsNear(address) &&
        running.shared.TryQuickly<kAccess, kSize>(address)) {
      return;
    }
  }
  CheckAccess(kAccess, address, kSize, kAlignment);
}

template <Access kAccess>
void OnRange(Address address, Address size) {
  if (!running.reach.Covers(address, size)) CheckAccess(kAccess, address, size, 1);
}

void OnAtomic(Address address, Address size) {
  if ((address & (size - 1)) == 0 && running.reach.Covers(address, size)) return;
  CheckAccess(Access::kAtomic, address, size, size);
}

[[noreturn]] void FaultAt(const abi::SourceLocation* where, int status, const char* cause) {
  Fault(status, Format("%s at %s:%u", cause, where->file, where->line));
}

void BeginRound() {
  running.round = Tour(running.thread_count, running.random);
  running.stopped = 0;
}

Thread& NextThread() {
  unsigned number = running.round.Next();
  running.shared.SetThread(number);
  running.current = &running.threads[number];
  running.environment->thread = running.current->index;
  return *running.current;
}

// Returns whether this ends the round.
bool StopAt(int site) {
  if (running.stopped == 0) running.stop = site;
  if (site != running.stop) {
    Fault(kLaunchFailed, site == kKernelEnd ? "it ends while others wait at a barrier"
                         : running.stop == kKernelEnd
                             ? "it waits at a barrier that others ended without"
                             : "it and others wait at different barriers");
  }
  return ++running.stopped == running.thread_count;
}

void RunThreads() {
  for (;;) {
    running.kernel->run(running.arguments);
    if (StopAt(kKernelEnd)) ReturnToHost();
    Thread& ended = *running.current;
    Thread& next = NextThread();
    // Threads that meet no barrier follow each other on one stack, without a switch.
    if (!running.first_round) SwitchFiber(&ended.saved, next.saved);
    next.stack = ended.stack;
  }
}

void StartFiber(Thread& thread) {
  thread.stack = PooledStack(running.stopped);
  thread.saved = NewFiber(thread.stack, RunThreads);
}

void OnBarrier(int site) {
  Thread& waiting = *running.current;
  if (StopAt(site)) {
    running.first_round = false;
    running.shared.PassBarrier();
    BeginRound();
  }
  Thread& next = NextThread();
  if (running.first_round) StartFiber(next);
  if (&next != &waiting) SwitchFiber(&waiting.saved, next.saved);
}

constexpr Access kRead = Access::kRead, kWrite = Access::kWrite;
constexpr abi::Hooks kHooks = {
    {OnAccess<kRead, 1>, OnAccess<kRead, 2>, OnAccess<kRead, 4>, OnAccess<kRead, 8>,
     OnAccess<kRead, 16>},
    {OnAccess<kWrite, 1>, OnAccess<kWrite, 2>, OnAccess<kWrite, 4>, OnAccess<kWrite, 8>,
     OnAccess<kWrite, 16>},
    OnRange<kRead>,
    OnRange<kWrite>,
    [](auto* where) { FaultAt(where, kIllegalAddress, "an array index is out of bounds"); },
    [](auto* where) {
      FaultAt(where, kMisalignedAddress, "an address is misaligned for its type");
    },
    [](auto* where) { FaultAt(where, kLaunchFailed, "an integer is divided by zero"); },
    OnAtomic,
    OnBarrier,
};

abi::Index Unflatten(unsigned long number, abi::Index size) {
  return {static_cast<unsigned>(number % size.x), static_cast<unsigned>(number / size.x % size.y),
          static_cast<unsigned>(number / size.x / size.y)};
}

void Prepare(const Launch& launch, const Memory& memory) {
  running.launch = &launch;
  running.memory = &memory;
  running.reach = memory.reach();
  running.kernel = launch.function.kernel;
  running.environment = launch.function.image->layout().environment;
  *running.environment = {{}, {}, launch.block_size, launch.grid_size, kHooks};
  running.shared.BeginLaunch(launch.function, launch.dynamic_shared_bytes);
  running.fault = {kSuccess};
  // Each launch moves the seed on, so a repeated one takes another order.
  running.random = Random(CurrentSettings().seed);
  CurrentSettings().seed = running.random.Below(~0ul);

  const ArgumentSlot* slot = launch.arguments.data();
  for (int i = 0; i < running.kernel->parameter_count; ++i) {
    running.arguments[i] = const_cast<ArgumentSlot*>(slot);
    slot += ArgumentSlot::Needed(running.kernel->parameter_sizes[i]);
  }
  running.thread_count = 0;
  for (unsigned z = 0; z < launch.block_size.z; ++z) {
    for (unsigned y = 0; y < launch.block_size.y; ++y) {
      for (unsigned x = 0; x < launch.block_size.x; ++x) {
        running.threads[running.thread_count++].index = {x, y, z};
      }
    }
  }
}

void RunBlock(abi::Index block) {
  running.environment->block = block;
  running.shared.BeginBlock();
  running.first_round = true;
  BeginRound();
  StartFiber(NextThread());
  SwitchFiber(&running.host, running.current->saved);
  if (running.fault.status == kSuccess) return;
  abi::Index thread = running.current->index;
  throw Failure{running.fault.status,
                Format("kernel %s, block (%u, %u, %u), thread (%u, %u, %u): %s",
                       running.launch->function.name.c_str(), block.x, block.y, block.z, thread.x,
                       thread.y, thread.z, running.fault.cause.c_str())};
}

}  // namespace

void Execute(const Launch& launch, const Memory& memory) {
  Prepare(launch, memory);
  unsigned long count = Volume(launch.grid_size);
  Tour blocks(count, running.random);
  for (unsigned long done = 0; done < count; ++done) {
    RunBlock(Unflatten(blocks.Next(), launch.grid_size));
  }
}

}  // namespace emulator
