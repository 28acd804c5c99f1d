// Copies and fills. Freeing waits for pending work, so a range checked here is good when it runs.
#include <algorithm>
#include <cstring>

#include "driver/contexts.h"

namespace emulator {
namespace {

char* Bytes(Address address) { return reinterpret_cast<char*>(address); }

[[noreturn]] void RefuseRange(const Context& context, const char* side, Address start,
                              std::size_t size) {
  throw Failure{kInvalidValue, Format("%zu bytes are not all %s memory: %s", size, side,
                                      context.memory.Describe(start).c_str())};
}

void RequireOnDevice(const Context& context, Address start, std::size_t size) {
  const Allocation* found = context.memory.Find(start, size);
  if (size > 0 && (!found || found->place == Place::kPinned)) {
    RefuseRange(context, "device", start, size);
  }
}

// Tells whether a range on the host is pinned rather than pageable, and throws if it is neither.
bool IsPinned(const Context& context, Address start, std::size_t size) {
  if (size == 0) return true;
  if (start != 0 && !Arena::Instance().Contains(start)) return false;
  const Allocation* found = context.memory.Find(start, size);
  if (!found || found->place == Place::kDevice) RefuseRange(context, "host", start, size);
  return true;
}

void EnqueueCopy(Context& context, Handle stream, Address to, Address from, std::size_t size) {
  context.scheduler.Enqueue(stream, [=] { std::copy_n(Bytes(from), size, Bytes(to)); });
}

// Pageable memory is staged before the call returns, though it reaches the device later.
void Upload(Address to, Address from, std::size_t size, Handle stream, bool wait) {
  Context& context = CurrentContext();
  RequireOnDevice(context, to, size);
  if (IsPinned(context, from, size)) {
    EnqueueCopy(context, stream, to, from, size);
    if (wait) context.scheduler.Synchronize(context.scheduler.Record(stream));
  } else {
    if (wait) context.scheduler.Synchronize(context.scheduler.Record(stream));
    context.scheduler.Enqueue(stream, [to, staged = std::string(Bytes(from), size)] {
      staged.copy(Bytes(to), staged.size());
    });
  }
  Count(kUploads);
  Count(kUploadBytes, size);
}

// A copy to pageable memory is complete when the call returns.
void Download(Address to, Address from, std::size_t size, Handle stream, bool wait) {
  Context& context = CurrentContext();
  RequireOnDevice(context, from, size);
  wait |= !IsPinned(context, to, size);
  EnqueueCopy(context, stream, to, from, size);
  Count(kDownloads);
  Count(kDownloadBytes, size);
  if (wait) context.scheduler.Synchronize(context.scheduler.Record(stream));
}

template <class T>
void Fill(Address start, T value, std::size_t count, Handle stream) {
  Context& context = CurrentContext();
  Require(start % sizeof(T) == 0, kInvalidValue, "the address is misaligned");
  Require(count <= kDeviceMemory, kInvalidValue, "the count exceeds the device's memory");
  RequireOnDevice(context, start, count * sizeof(T));
  context.scheduler.Enqueue(stream,
                            [=] { std::fill_n(reinterpret_cast<T*>(start), count, value); });
}

}  // namespace

extern "C" {

int cuMemcpyHtoDAsync_v2(Address to, Address from, std::size_t size, Handle stream) {
  return Enter(__func__, [&] { Upload(to, from, size, stream, false); });
}

int cuMemcpyHtoD_v2(Address to, Address from, std::size_t size) {
  return Enter(__func__, [&] { Upload(to, from, size, 0, true); });
}

int cuMemcpyDtoHAsync_v2(Address to, Address from, std::size_t size, Handle stream) {
  return Enter(__func__, [&] { Download(to, from, size, stream, false); });
}

int cuMemcpyDtoH_v2(Address to, Address from, std::size_t size) {
  return Enter(__func__, [&] { Download(to, from, size, 0, true); });
}

int cuMemcpyDtoDAsync_v2(Address to, Address from, std::size_t size, Handle stream) {
  return Enter(__func__, [&] {
    Context& context = CurrentContext();
    RequireOnDevice(context, to, size);
    RequireOnDevice(context, from, size);
    Require(to + size <= from || from + size <= to, kInvalidValue, "the ranges overlap");
    EnqueueCopy(context, stream, to, from, size);
  });
}

int cuMemsetD8Async(Address start, unsigned char value, std::size_t count, Handle stream) {
  return Enter(__func__, [&] { Fill(start, value, count, stream); });
}

int cuMemsetD32Async(Address start, unsigned value, std::size_t count, Handle stream) {
  return Enter(__func__, [&] { Fill(start, value, count, stream); });
}

}  // extern "C"
}  // namespace emulator
