#include "driver/contexts.h"

#include <algorithm>

namespace emulator {
namespace {

// Never freed: other threads may still be at work when the process exits.
Context* primary_contexts[kDeviceCount];

thread_local std::vector<Context*> context_stack;

Context& PrimaryContext(int ordinal) {
  VisibleDevice(ordinal);
  if (!primary_contexts[ordinal]) primary_contexts[ordinal] = new Context(ordinal);
  return *primary_contexts[ordinal];
}

Context* Known(Context* context) {
  RequireInitialized();
  Require(context && std::count(primary_contexts, primary_contexts + kDeviceCount, context),
          kInvalidContext, "that is not a context");
  return context;
}

Context& RetainedContext() {
  RequireInitialized();
  Require(!context_stack.empty(), kInvalidContext, "no context is current on this thread");
  Require(context_stack.back()->references > 0, kContextIsDestroyed,
          "the current context has been released");
  return *context_stack.back();
}

void Reset(Context& context) {
  context.scheduler.RunAll();
  // After a fault nothing can be freed, so what is left is not the program's leak.
  bool excused = context.sticky_error != kSuccess;
  context.plans.Abandon(excused);
  context.modules.Abandon(excused);
  context.events.Abandon(excused);
  context.streams.Abandon(excused);
  context.memory.Abandon(excused);
  context.functions.clear();
  context.sticky_error = kSuccess;
}

}  // namespace

Handle NewHandle() {
  static Handle last = 16;  // 0, 1 and 2 name default streams
  return ++last;
}

Context& CurrentContext() {
  Context& context = RetainedContext();
  context.RequireHealthy();
  return context;
}

extern "C" {

int cuDevicePrimaryCtxRetain(Context** context, int device) {
  return Enter(__func__, [&] {
    Output(context) = &PrimaryContext(device);
    ++(*context)->references;
    Count(kContextReferences);
  });
}

int cuDevicePrimaryCtxRelease_v2(int device) {
  return Enter(__func__, [&] {
    Context& context = PrimaryContext(device);
    Require(context.references > 0, kInvalidContext, "the context is not retained");
    Count(kContextReferences, -1);
    if (--context.references == 0) Reset(context);
  });
}

int cuCtxPushCurrent_v2(Context* context) {
  return Enter(__func__, [&] { context_stack.push_back(Known(context)); });
}

int cuCtxPopCurrent_v2(Context** context) {
  return Enter(__func__, [&] {
    RequireInitialized();
    Require(!context_stack.empty(), kInvalidContext, "no context is current on this thread");
    if (context) *context = context_stack.back();
    context_stack.pop_back();
  });
}

int cuCtxGetCurrent(Context** context) {
  return Enter(__func__, [&] {
    RequireInitialized();
    Output(context) = context_stack.empty() ? nullptr : context_stack.back();
  });
}

int cuCtxSetCurrent(Context* context) {
  return Enter(__func__, [&] {
    RequireInitialized();
    if (context) Known(context);
    if (!context_stack.empty()) context_stack.pop_back();
    if (context) context_stack.push_back(context);
  });
}

int cuCtxGetDevice(int* device) {
  return Enter(__func__, [&] { Output(device) = RetainedContext().ordinal; });
}

int cuCtxSynchronize() {
  return Enter(__func__, [&] { CurrentContext().scheduler.SynchronizeAll(); });
}

}  // extern "C"
}  // namespace emulator
