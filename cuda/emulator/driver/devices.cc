#include "driver/devices.h"

#include <algorithm>
#include <cstdio>
#include <cstdlib>

#include "driver/control.h"
#include "driver/status.h"

namespace emulator {
namespace {

constexpr Device kDevices[kDeviceCount] = {
    {"Offgrid emulator 0 (no GPU)", 86, 4, 1536, 100 * 1024, abi::kMaxDynamicShared},
    {"Offgrid emulator 1 (no GPU)", 60, 2, 2048, 64 * 1024, kDefaultSharedLimit},
};

const Device* visible[kDeviceCount];
int visible_count = 0;

// The list ends at its first entry that is no device's number.
int SelectDevices(const char* list) {
  int count = 0;
  for (char* end;; list = end + 1) {
    long index = std::strtol(list, &end, 10);
    if (end == list || index < 0 || index >= kDeviceCount) return count;
    if (std::count(visible, visible + count, &kDevices[index])) {
      throw Failure{kInvalidDevice, "CUDA_VISIBLE_DEVICES names a device twice"};
    }
    visible[count++] = &kDevices[index];
    if (*end != ',') return count;
  }
}

int DeviceAttribute(const Device& device, int attribute) {
  switch (attribute) {
    case 1:
      return kMaxThreads;  // MAX_THREADS_PER_BLOCK
    case 2:
      return kMaxBlockSize.x;
    case 3:
      return kMaxBlockSize.y;
    case 4:
      return kMaxBlockSize.z;
    case 5:
      return kMaxGridSize.x;
    case 6:
      return kMaxGridSize.y;
    case 7:
      return kMaxGridSize.z;
    case 8:
      return kDefaultSharedLimit;  // MAX_SHARED_MEMORY_PER_BLOCK
    case 9:                        // TOTAL_CONSTANT_MEMORY
    case 12:                       // MAX_REGISTERS_PER_BLOCK
      return 65536;
    case 10:
      return 32;  // WARP_SIZE
    case 16:
      return device.multiprocessors;
    case 17:  // KERNEL_EXEC_TIMEOUT
    case 18:  // INTEGRATED
    case 20:  // COMPUTE_MODE
      return 0;
    case 19:  // CAN_MAP_HOST_MEMORY
    case 41:  // UNIFIED_ADDRESSING
      return 1;
    case 39:
      return device.threads_per_multiprocessor;
    case 75:
      return device.architecture / 10;
    case 76:
      return device.architecture % 10;
    case 81:
      return device.shared_per_multiprocessor;
    case 87:
      return device.architecture == 60 ? 2 : 64;  // SINGLE_TO_DOUBLE_PRECISION_PERF_RATIO
    case 97:
      return device.opt_in_shared_limit;
    default:
      throw Failure{kInvalidValue, Format("attribute %d is not emulated", attribute)};
  }
}

}  // namespace

void RequireInitialized() { Require(visible_count > 0, kNotInitialized, "call cuInit first"); }

const Device& VisibleDevice(int ordinal) {
  RequireInitialized();
  if (ordinal < 0 || ordinal >= visible_count) throw Failure{kInvalidDevice};
  return *visible[ordinal];
}

extern "C" {

int cuInit(unsigned flags) {
  return Enter(__func__, [&] {
    Require(flags == 0, kInvalidValue, "the flags must be 0");
    CurrentSettings();
    const char* list = std::getenv("CUDA_VISIBLE_DEVICES");
    if (visible_count == 0) visible_count = SelectDevices(list ? list : "0,1");
    if (visible_count == 0) throw Failure{kNoDevice};
  });
}

int cuDriverGetVersion(int* version) {
  return Enter(__func__, [&] { Output(version) = 11080; });
}

int cuDeviceGetCount(int* count) {
  return Enter(__func__, [&] {
    RequireInitialized();
    Output(count) = visible_count;
  });
}

int cuDeviceGet(int* device, int ordinal) {
  return Enter(__func__, [&] {
    VisibleDevice(ordinal);
    Output(device) = ordinal;
  });
}

int cuDeviceGetName(char* name, int length, int device) {
  return Enter(__func__, [&] {
    Require(name && length > 0, kInvalidValue, "there is no room for the name");
    std::snprintf(name, length, "%s", VisibleDevice(device).name);
  });
}

int cuDeviceGetAttribute(int* value, int attribute, int device) {
  return Enter(__func__, [&] {
    Output(value) = IsCommand(attribute) ? RunCommand(attribute)
                                         : DeviceAttribute(VisibleDevice(device), attribute);
  });
}

int cuDeviceTotalMem_v2(std::size_t* bytes, int device) {
  return Enter(__func__, [&] {
    VisibleDevice(device);
    Output(bytes) = kDeviceMemory;
  });
}

}  // extern "C"
}  // namespace emulator
