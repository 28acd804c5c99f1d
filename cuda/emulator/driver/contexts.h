// Primary contexts, and what they own.
#pragma once

#include <vector>

#include "driver/devices.h"
#include "driver/handles.h"
#include "driver/memory.h"
#include "driver/streams.h"

namespace emulator {

struct Function;
class Module;
struct FftPlan;

struct Context {
  explicit Context(int ordinal) : ordinal(ordinal), device(VisibleDevice(ordinal)) {}

  // Throws the error of the work that failed, if any has. Only a full release clears it.
  void RequireHealthy() const {
    if (sticky_error) throw Failure{sticky_error};
  }

  const int ordinal;
  const Device& device;
  int references = 0;
  int sticky_error = kSuccess;

  Memory memory;
  Scheduler scheduler{*this};
  Handles<Stream> streams{"stream", kLiveStreams};
  Handles<Event> events{"event", kLiveEvents};
  Handles<Module> modules{"module", kLiveModules};
  Handles<FftPlan> plans{"plan", kLivePlans};
  std::map<Handle, std::weak_ptr<Function>> functions;
};

// The calling thread's context. Throws unless there is one, retained and healthy.
Context& CurrentContext();

}  // namespace emulator
