// The objects of one kind that a context owns.
#pragma once

#include <cstdint>
#include <map>
#include <memory>

#include "driver/control.h"
#include "driver/status.h"

namespace emulator {

// Never reused, and unique across kinds and contexts, so a stale or foreign handle finds nothing.
using Handle = std::uintptr_t;
Handle NewHandle();

template <class T>
class Handles {
 public:
  Handles(const char* kind, Counter live) : kind_(kind), live_(live) {}

  Handle Add(std::shared_ptr<T> object) {
    Count(live_);
    return objects_.emplace(NewHandle(), std::move(object)).first->first;
  }

  const std::shared_ptr<T>& Find(Handle handle) const {
    auto found = objects_.find(handle);
    if (found == objects_.end()) {
      throw Failure{kInvalidHandle,
                    Format("the %s is destroyed, or is not of the current context", kind_)};
    }
    return found->second;
  }

  void Remove(Handle handle) {
    Find(handle);
    objects_.erase(handle);
    Count(live_, -1);
  }

  // Drops them all. Unless excused they go on counting as live, which is how a leak shows.
  void Abandon(bool excused) {
    if (excused) Count(live_, -static_cast<long>(objects_.size()));
    objects_.clear();
  }

 private:
  const char* kind_;
  Counter live_;
  std::map<Handle, std::shared_ptr<T>> objects_;
};

}  // namespace emulator
