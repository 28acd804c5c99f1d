#include "driver/arena.h"

#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <cstring>
#include <string>

#include "driver/status.h"

namespace emulator {
namespace {

constexpr std::size_t kPatternSize = 16 << 20;
constexpr std::size_t kLazyFillThreshold = 4 * kPatternSize;

void* MapPages(Address at, std::size_t bytes, int file = -1) {
  int flags = MAP_PRIVATE | MAP_NORESERVE | (at ? MAP_FIXED : 0) | (file < 0 ? MAP_ANONYMOUS : 0);
  void* pages = mmap(reinterpret_cast<void*>(at), bytes, PROT_READ | PROT_WRITE, flags, file, 0);
  if (pages == MAP_FAILED) {
    throw Failure{kOutOfMemory, Format("the host refuses to map %zu bytes", bytes)};
  }
  return pages;
}

}  // namespace

void* ReservePages(std::size_t bytes) { return MapPages(0, bytes); }

Arena::Arena() {
  Address start = reinterpret_cast<Address>(ReservePages(kSize + kGranule));
  base_ = (start + kGranule - 1) / kGranule * kGranule;
  next_ = base_ + kGranule;
}

Arena& Arena::Instance() {
  static Arena& arena = *new Arena;
  return arena;
}

Address Arena::Take(std::size_t bytes) {
  std::size_t span = (bytes + kGranule - 1) / kGranule * kGranule + kGranule;
  for (bool wrapped = false;;) {
    auto following = ends_.lower_bound(next_);
    if (next_ + span <= (following == ends_.end() ? base_ + kSize : following->first)) break;
    if (following != ends_.end()) {
      next_ = following->second;
    } else {
      if (wrapped) throw Failure{kOutOfMemory};
      wrapped = true;
      next_ = base_ + kGranule;
    }
  }
  Address block = next_;
  if (bytes < kLazyFillThreshold) {
    std::memset(reinterpret_cast<void*>(block), 0xff, bytes);
  } else {
    FillLazily(block, span - kGranule);
  }
  ends_[block] = next_ += span;
  return block;
}

// Copy-on-write views of one file let a test fill the device without filling the host.
void Arena::FillLazily(Address block, std::size_t bytes) {
  if (pattern_file_ < 0) {
    std::string pattern(kPatternSize, '\xff');
    int file = memfd_create("offgrid-emulator-nan", MFD_CLOEXEC);
    if (write(file, pattern.data(), kPatternSize) != static_cast<ssize_t>(kPatternSize)) {
      close(file);
      throw std::bad_alloc();
    }
    pattern_file_ = file;
  }
  for (std::size_t done = 0; done < bytes; done += kPatternSize) {
    MapPages(block + done, std::min(kPatternSize, bytes - done), pattern_file_);
  }
}

void Arena::Return(Address block) {
  MapPages(block, ends_.at(block) - block);
  ends_.erase(block);
}

}  // namespace emulator
