// The range of addresses from which all device and pinned memory comes.
#pragma once

#include <cstddef>
#include <map>

#include "kernel/abi.h"

namespace emulator {

using abi::Address;

// Zeroed pages that cost nothing until they are touched, and are never given back.
void* ReservePages(std::size_t bytes);

// Blocks start on a granule and have an unused one between them. Addresses are handed out in
// rising order and not reused until the range is spent, so that a stale pointer points at nothing.
class Arena {
 public:
  static constexpr std::size_t kSize = std::size_t{1} << 38;
  static constexpr std::size_t kGranule = 1 << 14;

  static Arena& Instance();

  Address base() const { return base_; }
  bool Contains(Address address) const { return address - base_ < kSize; }

  // Every byte of the block is 0xff, which is NaN in float and in double.
  Address Take(std::size_t bytes);
  void Return(Address block);

 private:
  Arena();
  void FillLazily(Address block, std::size_t bytes);

  Address base_;
  Address next_;
  std::map<Address, Address> ends_;  // of the blocks in use, by their starts
  int pattern_file_ = -1;
};

}  // namespace emulator
