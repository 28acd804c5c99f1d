// The driver's result codes, and how entry points come to return them.
#pragma once

#include <mutex>
#include <new>
#include <string>

namespace emulator {

enum Status {
  kSuccess = 0,
  kInvalidValue = 1,
  kOutOfMemory = 2,
  kNotInitialized = 3,
  kNoDevice = 100,
  kInvalidDevice = 101,
  kInvalidImage = 200,
  kInvalidContext = 201,
  kInvalidPtx = 218,
  kInvalidHandle = 400,
  kNotFound = 500,
  kNotReady = 600,
  kIllegalAddress = 700,
  kLaunchOutOfResources = 701,
  kContextIsDestroyed = 709,
  kMisalignedAddress = 716,
  kLaunchFailed = 719,
  kNotSupported = 801,
};

// Thrown inside the emulator. Only a caller's mistake has a cause, which is printed; what a correct
// program may meet, such as a full device, is as silent as on hardware.
struct Failure {
  int status;
  std::string cause = {};
};

[[gnu::format(printf, 1, 2)]] std::string Format(const char* format, ...);

void Report(const char* where, const std::string& cause);

inline void Require(bool condition, int status, const char* cause) {
  if (!condition) throw Failure{status, cause};
}

template <class T>
T& Output(T* pointer) {
  Require(pointer, kInvalidValue, "the pointer for the result is null");
  return *pointer;
}

// Guards all state, and is held while kernels run.
std::mutex& GlobalLock();

// Runs the body of an entry point.
template <class Body>
int Enter(const char* name, Body body) {
  std::lock_guard lock(GlobalLock());
  try {
    body();
    return kSuccess;
  } catch (const Failure& failure) {
    if (!failure.cause.empty()) Report(name, failure.cause);
    return failure.status;
  } catch (const std::bad_alloc&) {
    Report(name, "the host is out of memory");
    return kOutOfMemory;  // cuFFT has the same number for it
  }
}

}  // namespace emulator
