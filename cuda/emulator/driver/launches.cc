// Checks a launch and puts it on its stream.
#include <cstring>

#include "driver/contexts.h"
#include "driver/executor.h"

namespace emulator {
namespace {

constexpr std::size_t kMaxParameterBytes = 4096;

void RequireWithin(const Function& function, const char* what, abi::Index size, abi::Index limit) {
  if (size.x - 1 >= limit.x || size.y - 1 >= limit.y || size.z - 1 >= limit.z) {
    throw Failure{kInvalidValue, Format("%s: a %s of %u x %u x %u is empty or exceeds %u x %u x %u",
                                        function.name.c_str(), what, size.x, size.y, size.z,
                                        limit.x, limit.y, limit.z)};
  }
}

void CheckLimits(const Launch& launch) {
  const Function& function = launch.function;
  RequireWithin(function, "grid", launch.grid_size, kMaxGridSize);
  RequireWithin(function, "block", launch.block_size, kMaxBlockSize);
  unsigned threads = Volume(launch.block_size);
  unsigned limit = std::min<unsigned>(function.kernel->max_threads, kMaxThreads);
  if (threads > limit) {
    throw Failure{kInvalidValue, Format("%s: a block has %u threads; the limit is %u",
                                        function.name.c_str(), threads, limit)};
  }
  if (launch.dynamic_shared_bytes > function.dynamic_shared_limit) {
    throw Failure{kInvalidValue, Format("%s: %u bytes of dynamic shared memory; the limit is %u",
                                        function.name.c_str(), launch.dynamic_shared_bytes,
                                        function.dynamic_shared_limit)};
  }
}

// Arguments are read during the call, however late the kernel runs.
void CopyArguments(Launch& launch, void* const* arguments) {
  const abi::Kernel& kernel = *launch.function.kernel;
  std::size_t total = 0;
  for (int i = 0; i < kernel.parameter_count; ++i) {
    if (!arguments || !arguments[i]) {
      throw Failure{kInvalidValue,
                    Format("%s: argument %d is missing", launch.function.name.c_str(), i)};
    }
    std::size_t size = kernel.parameter_sizes[i], first = launch.arguments.size();
    launch.arguments.resize(first + ArgumentSlot::Needed(size));
    std::memcpy(&launch.arguments[first], arguments[i], size);
    total += size;
  }
  Require(total <= kMaxParameterBytes, kInvalidValue, "the arguments take more than 4 KB");
}

}  // namespace

extern "C" int cuLaunchKernel(Handle function, unsigned grid_x, unsigned grid_y, unsigned grid_z,
                              unsigned block_x, unsigned block_y, unsigned block_z,
                              unsigned shared_bytes, Handle stream, void** arguments,
                              void** extra) {
  return Enter(__func__, [&] {
    Context& context = CurrentContext();
    Require(!extra, kNotSupported, "arguments passed through `extra` are not emulated");
    Launch launch{*FindFunction(function),
                  {grid_x, grid_y, grid_z},
                  {block_x, block_y, block_z},
                  shared_bytes,
                  {}};
    CheckLimits(launch);
    CopyArguments(launch, arguments);
    context.scheduler.Enqueue(
        stream, [&context, launch = std::move(launch)] { Execute(launch, context.memory); });
    Count(kLaunches);
  });
}

}  // namespace emulator
