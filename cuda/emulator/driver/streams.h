// Streams. Work runs as late as the API allows, so that a missing synchronisation shows.
#pragma once

#include <deque>
#include <functional>
#include <memory>
#include <set>

#include "driver/handles.h"

namespace emulator {

struct Context;

// May throw a Failure, which becomes the context's sticky error.
using Work = std::function<void()>;

struct Stream {
  Handle order = NewHandle();
  bool blocking = true;  // waits for the null stream, and the null stream for it
  long started = 0;
  std::deque<Work> pending;
};

// A place in a stream.
struct Event {
  std::shared_ptr<Stream> stream;  // null until recorded
  long position = 0;
};

class Scheduler {
 public:
  explicit Scheduler(Context& context) : context_(context) {}

  std::shared_ptr<Stream> Find(Handle stream) const;
  void Enqueue(Handle stream, Work work);
  Event Record(Handle stream);

  // These two throw the sticky error, if there is one afterwards.
  void Synchronize(const Event& event);
  void SynchronizeAll();

  void RunUntil(const Event& event);
  void RunAll();

 private:
  struct NewestFirst {
    bool operator()(const std::shared_ptr<Stream>& a, const std::shared_ptr<Stream>& b) const {
      return a->order > b->order;
    }
  };

  void Append(const std::shared_ptr<Stream>& stream, Work work);

  Context& context_;
  std::shared_ptr<Stream> null_stream_ = std::make_shared<Stream>();
  // Holds a destroyed stream, too, until its work is done.
  std::set<std::shared_ptr<Stream>, NewestFirst> busy_;
};

}  // namespace emulator
