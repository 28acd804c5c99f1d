// Watches a block's shared memory for overruns and races.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "driver/modules.h"

namespace emulator {

enum class Access { kRead, kWrite, kAtomic };

// Two threads race if they touch one word between the same two barriers, unless both read or both
// use atomics. Each word keeps a stamp of its writer and of its first reader. The first is enough,
// because a thread runs from one barrier to the next without a break.
class SharedMemory {
 public:
  void BeginLaunch(const Function& function, unsigned dynamic_bytes);
  void BeginBlock();
  void PassBarrier();
  void SetThread(unsigned thread) { stamp_ = interval_ + thread; }

  // Tells whether an address lies in or near shared memory. Only then may the others be called.
  bool IsNear(abi::Address address) const { return address - start_ < span_; }

  // Records a read or write of whole words. False means that Check must have a closer look.
  template <Access kAccess, unsigned kSize>
  bool TryQuickly(abi::Address address) {
    Word* word = &words_[(address - start_) / kWordSize];
    for (unsigned i = 0; i < kSize / kWordSize; ++i, ++word) {
      if (ByAnother(word->writer)) return false;
      if (kAccess == Access::kRead) {
        if (word->reader < interval_) word->reader = stamp_;
      } else {
        if (ByAnother(word->reader)) return false;
        word->writer = stamp_;
      }
    }
    return true;
  }

  // Records any access, and returns the status of the fault if it is one.
  Failure Check(Access access, abi::Address address, std::size_t size);

 private:
  // A stamp is the interval between barriers, two flags and the thread, from high bits to low.
  using Stamp = std::uint32_t;
  static constexpr Stamp kThreadMask = 1023;
  static constexpr Stamp kAtomicFlag = 1024;
  static constexpr Stamp kSeveralFlag = 2048;
  static constexpr Stamp kIntervalStep = 4096;
  static constexpr Stamp kOutOfBounds = ~Stamp{0};
  static constexpr unsigned kWordSize = 4;

  struct Word {
    Stamp writer, reader;
  };

  bool ByAnother(Stamp stamp) const { return stamp >= interval_ && stamp != stamp_; }
  void ForgetAccesses();
  Failure Race(abi::Address address, Stamp other, const char* verb) const;
  std::string Describe(abi::Address address) const;

  std::vector<Range> ranges_;  // the dynamic one last
  abi::Address start_ = 0, span_ = 0;
  std::vector<Word> words_;
  Stamp interval_ = 0, stamp_ = 0;
};

}  // namespace emulator
