// The allocations of one context.
#pragma once

#include <cstddef>
#include <map>
#include <string>

#include "driver/arena.h"

namespace emulator {

enum class Place { kDevice, kPinned, kMapped };  // mapped is pinned, and open to kernels

struct Allocation {
  Address start;
  std::size_t size;
  Place place;
};

// Tells in constant time whether the device may touch a range.
class Reach {
 public:
  Reach() = default;
  Reach(Address base, const Address* ends) : base_(base), ends_(ends) {}

  bool Covers(Address address, std::size_t size) const {
    Address offset = address - base_;
    return offset < Arena::kSize && address + size <= ends_[offset / Arena::kGranule];
  }

 private:
  Address base_;
  const Address* ends_;
};

class Memory {
 public:
  Memory();

  Address Allocate(std::size_t size, Place place);
  void Free(Address start);

  // Frees all. Unless excused the allocations go on counting as live, which is how a leak shows.
  void Abandon(bool excused);

  // The allocation that holds the whole range, or null.
  const Allocation* Find(Address address, std::size_t size) const;

  // Says where an address lies, for a message.
  std::string Describe(Address address) const;

  Reach reach() const { return {Arena::Instance().base(), ends_}; }
  std::size_t device_bytes() const { return device_bytes_; }

 private:
  void Release(const Allocation& allocation);
  void SetEnds(const Allocation& allocation, Address end);

  std::map<Address, Allocation> allocations_;
  Address* ends_;  // for each granule of the arena, where its allocation ends, or 0
  std::size_t device_bytes_ = 0;
  std::size_t pinned_bytes_ = 0;
};

}  // namespace emulator
