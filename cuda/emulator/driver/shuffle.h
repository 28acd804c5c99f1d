// Orders that depend on a seed alone.
#pragma once

#include <cstdint>
#include <numeric>

namespace emulator {

// SplitMix64.
class Random {
 public:
  explicit Random(std::uint64_t seed = 0) : state_(seed) {}

  std::uint64_t Below(std::uint64_t bound) {
    std::uint64_t bits = state_ += 0x9e3779b97f4a7c15;
    bits = (bits ^ bits >> 30) * 0xbf58476d1ce4e5b9;
    bits = (bits ^ bits >> 27) * 0x94d049bb133111eb;
    return static_cast<unsigned __int128>(bits ^ bits >> 31) * bound >> 64;
  }

 private:
  std::uint64_t state_;
};

// Visits each number below a count once, from a random start in random, equal steps. It needs no
// table, however large the count.
class Tour {
 public:
  Tour() = default;
  Tour(std::uint64_t count, Random& random) : count_(count), at_(random.Below(count)) {
    do {
      step_ = random.Below(count);
    } while (std::gcd(step_, count) != 1);
  }

  std::uint64_t Next() {
    at_ += step_;
    if (at_ >= count_) at_ -= count_;
    return at_;
  }

 private:
  std::uint64_t count_, at_, step_;
};

}  // namespace emulator
