#include "driver/shared_memory.h"

#include <algorithm>
#include <cstring>

namespace emulator {

using abi::Address;

void SharedMemory::BeginLaunch(const Function& function, unsigned dynamic_bytes) {
  // Between launches every word is out of bounds.
  for (const Range& range : ranges_) {
    std::fill_n(&words_[(range.start - start_) / kWordSize],
                (range.size + kWordSize - 1) / kWordSize, Word{kOutOfBounds, 0});
  }
  ranges_ = function.static_shared;
  ranges_.push_back({function.image->layout().dynamic_shared, dynamic_bytes});
  Address end = 0;
  start_ = ~Address{0};
  for (const Range& range : ranges_) {
    start_ = std::min(start_, range.start - abi::kSharedGuard);
    end = std::max(end, range.start + range.size + abi::kSharedGuard);
  }
  span_ = end - start_;
  words_.resize(std::max(words_.size(), span_ / kWordSize + 1), Word{kOutOfBounds, 0});
}

void SharedMemory::BeginBlock() {
  for (const Range& range : ranges_) {
    std::memset(reinterpret_cast<void*>(range.start), 0xff, range.size);
  }
  ForgetAccesses();
}

void SharedMemory::PassBarrier() {
  interval_ += kIntervalStep;
  if (interval_ == 0) ForgetAccesses();
}

void SharedMemory::ForgetAccesses() {
  for (const Range& range : ranges_) {
    std::memset(&words_[(range.start - start_) / kWordSize], 0,
                (range.size + kWordSize - 1) / kWordSize * sizeof(Word));
  }
  interval_ = kIntervalStep;
}

Failure SharedMemory::Check(Access access, Address address, std::size_t size) {
  auto holds = [&](const Range& range) {
    return size <= range.size && address - range.start <= range.size - size;
  };
  if (std::none_of(ranges_.begin(), ranges_.end(), holds)) {
    return {kIllegalAddress, Describe(address)};
  }
  // Threads may own different bytes of one word, so parts of words are not followed.
  for (Address at = (address + kWordSize - 1) / kWordSize * kWordSize;
       at + kWordSize <= address + size; at += kWordSize) {
    Word& word = words_[(at - start_) / kWordSize];
    bool atomics = word.writer >= interval_ && (word.writer & kAtomicFlag);
    bool foreign = ByAnother(word.writer & ~kAtomicFlag);
    if (foreign && !(atomics && access == Access::kAtomic)) return Race(at, word.writer, "wrote");
    if (access != Access::kRead && ByAnother(word.reader)) return Race(at, word.reader, "read");
    if (access == Access::kRead) {
      if (word.reader < interval_) word.reader = stamp_;
    } else if (access == Access::kWrite) {
      word.writer = stamp_;
    } else if (foreign) {
      word.writer |= kSeveralFlag;
    } else if (word.writer != stamp_) {
      word.writer = stamp_ | kAtomicFlag;
    }
  }
  return {kSuccess};
}

Failure SharedMemory::Race(Address address, Stamp other, const char* verb) const {
  return {kLaunchFailed, Format("a race, as thread %u %s it with no barrier between; %s",
                                other & kThreadMask, verb, Describe(address).c_str())};
}

std::string SharedMemory::Describe(Address address) const {
  auto distance = [&](const Range& range) {
    return address < range.start ? range.start - address
                                 : address - std::min(address, range.start + range.size);
  };
  const Range* nearest = &ranges_.back();
  for (const Range& range : ranges_) {
    if (distance(range) < distance(*nearest)) nearest = &range;
  }
  return Format("it is at offset %ld of %lu bytes of %s shared memory",
                static_cast<long>(address - nearest->start), nearest->size,
                nearest == &ranges_.back() ? "dynamic" : "static");
}

}  // namespace emulator
