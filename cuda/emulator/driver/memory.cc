#include "driver/memory.h"

#include <algorithm>

#include "driver/contexts.h"

namespace emulator {
namespace {

constexpr unsigned kDeviceMap = 2;
constexpr unsigned kAllHostFlags = 7;

// Freeing waits for all the context's work, as it does on hardware.
void FreeAfterWork(Address start, bool on_device) {
  Context& context = CurrentContext();
  const Allocation* found = context.memory.Find(start, 1);
  if (!found || found->start != start || (found->place == Place::kDevice) != on_device) {
    throw Failure{kInvalidValue,
                  Format("not the start of %s memory: %s", on_device ? "device" : "pinned",
                         context.memory.Describe(start).c_str())};
  }
  context.scheduler.SynchronizeAll();
  context.memory.Free(start);
}

}  // namespace

Memory::Memory()
    : ends_(static_cast<Address*>(ReservePages(Arena::kSize / Arena::kGranule * sizeof(Address)))) {
}

Address Memory::Allocate(std::size_t size, Place place) {
  Require(size > 0, kInvalidValue, "cannot allocate 0 bytes");
  long& countdown = CurrentSettings().allocations_until_failure;
  if (countdown > 0 && --countdown == 0) throw Failure{kOutOfMemory};
  std::size_t& used = place == Place::kDevice ? device_bytes_ : pinned_bytes_;
  if (size > kDeviceMemory - used) throw Failure{kOutOfMemory};

  Address start = Arena::Instance().Take(size);
  const Allocation& allocation = allocations_[start] = {start, size, place};
  if (place != Place::kPinned) SetEnds(allocation, start + size);
  used += size;
  Count(kAllocations);
  Count(kLiveAllocations);
  return start;
}

void Memory::Free(Address start) {
  Release(allocations_.at(start));
  allocations_.erase(start);
  Count(kLiveAllocations, -1);
}

void Memory::Abandon(bool excused) {
  for (const auto& entry : allocations_) Release(entry.second);
  if (excused) Count(kLiveAllocations, -static_cast<long>(allocations_.size()));
  allocations_.clear();
}

void Memory::Release(const Allocation& allocation) {
  SetEnds(allocation, 0);
  (allocation.place == Place::kDevice ? device_bytes_ : pinned_bytes_) -= allocation.size;
  Arena::Instance().Return(allocation.start);
}

void Memory::SetEnds(const Allocation& allocation, Address end) {
  std::fill_n(ends_ + (allocation.start - Arena::Instance().base()) / Arena::kGranule,
              (allocation.size + Arena::kGranule - 1) / Arena::kGranule, end);
}

const Allocation* Memory::Find(Address address, std::size_t size) const {
  auto after = allocations_.upper_bound(address);
  if (after == allocations_.begin()) return nullptr;
  const Allocation& found = std::prev(after)->second;
  return size <= found.size && address - found.start <= found.size - size ? &found : nullptr;
}

std::string Memory::Describe(Address address) const {
  if (!Arena::Instance().Contains(address)) return Format("%#lx is not device memory", address);
  constexpr std::size_t kNear = Arena::kGranule / 2;
  auto after = allocations_.upper_bound(address + kNear);
  if (after != allocations_.begin()) {
    const Allocation& near = std::prev(after)->second;
    if (address < near.start + near.size + kNear) {
      const char* places[] = {"device", "pinned, unmapped", "pinned"};
      return Format("%#lx is at offset %ld of %zu bytes of %s memory", address,
                    static_cast<long>(address - near.start), near.size,
                    places[static_cast<int>(near.place)]);
    }
  }
  return Format("%#lx is freed, far out of bounds, or of another context", address);
}

extern "C" {

int cuMemGetInfo_v2(std::size_t* free, std::size_t* total) {
  return Enter(__func__, [&] {
    Output(free) = kDeviceMemory - CurrentContext().memory.device_bytes();
    Output(total) = kDeviceMemory;
  });
}

int cuMemAlloc_v2(Address* start, std::size_t size) {
  return Enter(__func__, [&] {
    Address& result = Output(start);
    result = CurrentContext().memory.Allocate(size, Place::kDevice);
  });
}

int cuMemFree_v2(Address start) {
  return Enter(__func__, [&] { FreeAfterWork(start, true); });
}

int cuMemHostAlloc(Address* start, std::size_t size, unsigned flags) {
  return Enter(__func__, [&] {
    Require(start && flags <= kAllHostFlags, kInvalidValue, "a null pointer or unknown flags");
    Place place = flags & kDeviceMap ? Place::kMapped : Place::kPinned;
    *start = CurrentContext().memory.Allocate(size, place);
  });
}

int cuMemAllocHost_v2(Address* start, std::size_t size) { return cuMemHostAlloc(start, size, 0); }

int cuMemHostGetDevicePointer_v2(Address* on_device, Address on_host, unsigned flags) {
  return Enter(__func__, [&] {
    const Allocation* found = CurrentContext().memory.Find(on_host, 1);
    Require(flags == 0, kInvalidValue, "the flags must be 0");
    Require(found && found->place == Place::kMapped, kInvalidValue,
            "the memory was not allocated with CU_MEMHOSTALLOC_DEVICEMAP in this context");
    Output(on_device) = on_host;
  });
}

int cuMemFreeHost(Address start) {
  return Enter(__func__, [&] { FreeAfterWork(start, false); });
}

}  // extern "C"
}  // namespace emulator
