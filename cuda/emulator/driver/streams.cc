#include "driver/streams.h"

#include "driver/contexts.h"

namespace emulator {
namespace {

constexpr Handle kLegacyStream = 1;
constexpr unsigned kNonBlocking = 1;
constexpr unsigned kBlockingSyncAndDisableTiming = 3;

// A real queue is finite too. This bounds the memory that pending work holds.
constexpr std::size_t kQueueLength = 4096;

Event EndOf(const std::shared_ptr<Stream>& stream) {
  return {stream, stream->started + static_cast<long>(stream->pending.size())};
}

}  // namespace

std::shared_ptr<Stream> Scheduler::Find(Handle stream) const {
  return stream <= kLegacyStream ? null_stream_ : context_.streams.Find(stream);
}

void Scheduler::Append(const std::shared_ptr<Stream>& stream, Work work) {
  std::vector<Event> earlier;
  for (const std::shared_ptr<Stream>& other : busy_) {
    if (stream->blocking && other->blocking &&
        (stream == null_stream_) != (other == null_stream_)) {
      earlier.push_back(EndOf(other));
    }
  }
  for (const Event& event : earlier) stream->pending.push_back([this, event] { RunUntil(event); });
  stream->pending.push_back(std::move(work));
  busy_.insert(stream);
  if (stream->pending.size() > kQueueLength) {
    RunUntil({stream, EndOf(stream).position - static_cast<long>(kQueueLength)});
  }
}

void Scheduler::Enqueue(Handle handle, Work work) {
  std::shared_ptr<Stream> stream = Find(handle);
  if (stream == null_stream_) Count(kNullStreamOperations);
  Append(stream, std::move(work));
}

Event Scheduler::Record(Handle handle) {
  std::shared_ptr<Stream> stream = Find(handle);
  Append(stream, [] {});
  return EndOf(stream);
}

void Scheduler::RunUntil(const Event& event) {
  if (!event.stream) return;
  Stream& stream = *event.stream;
  while (stream.started < event.position) {
    Work work = std::move(stream.pending.front());
    stream.pending.pop_front();
    ++stream.started;
    try {
      if (!context_.sticky_error) work();
    } catch (const Failure& failure) {
      context_.sticky_error = failure.status;
      Report("fault", failure.cause);
    }
  }
  if (stream.pending.empty()) busy_.erase(event.stream);
}

void Scheduler::RunAll() {
  while (!busy_.empty()) RunUntil(EndOf(*busy_.begin()));
}

void Scheduler::Synchronize(const Event& event) {
  RunUntil(event);
  context_.RequireHealthy();
}

void Scheduler::SynchronizeAll() {
  RunAll();
  context_.RequireHealthy();
}

extern "C" {

int cuStreamCreate(Handle* handle, unsigned flags) {
  return Enter(__func__, [&] {
    Context& context = CurrentContext();
    Require(handle && flags <= kNonBlocking, kInvalidValue, "a null pointer or unknown flags");
    auto stream = std::make_shared<Stream>();
    stream->blocking = flags != kNonBlocking;
    *handle = context.streams.Add(stream);
  });
}

int cuStreamSynchronize(Handle stream) {
  return Enter(__func__, [&] {
    Scheduler& scheduler = CurrentContext().scheduler;
    scheduler.Synchronize(scheduler.Record(stream));
  });
}

int cuStreamWaitEvent(Handle stream, Handle event, unsigned flags) {
  return Enter(__func__, [&] {
    Context& context = CurrentContext();
    Require(flags == 0, kInvalidValue, "the flags must be 0");
    context.scheduler.Enqueue(stream, [&context, recorded = *context.events.Find(event)] {
      context.scheduler.RunUntil(recorded);
    });
  });
}

int cuStreamDestroy_v2(Handle stream) {
  return Enter(__func__, [&] { CurrentContext().streams.Remove(stream); });
}

int cuEventCreate(Handle* event, unsigned flags) {
  return Enter(__func__, [&] {
    Context& context = CurrentContext();
    Require(event && flags <= kBlockingSyncAndDisableTiming, kInvalidValue,
            "a null pointer or unknown flags");
    *event = context.events.Add(std::make_shared<Event>());
  });
}

int cuEventRecord(Handle handle, Handle stream) {
  return Enter(__func__, [&] {
    Context& context = CurrentContext();
    Event& event = *context.events.Find(handle);
    event = context.scheduler.Record(stream);
    if (stream <= kLegacyStream) Count(kNullStreamOperations);
  });
}

int cuEventSynchronize(Handle event) {
  return Enter(__func__, [&] {
    Context& context = CurrentContext();
    context.scheduler.Synchronize(*context.events.Find(event));
  });
}

int cuEventDestroy_v2(Handle event) {
  return Enter(__func__, [&] { CurrentContext().events.Remove(event); });
}

}  // extern "C"
}  // namespace emulator
