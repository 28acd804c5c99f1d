// What tests can observe and inject.
#pragma once

namespace emulator {

enum Counter {
  kLaunches,
  kFfts,
  kUploads,
  kDownloads,
  kLiveAllocations,
  kUploadBytes,
  kDownloadBytes,
  kCompilations,
  kLiveModules,
  kLiveStreams,
  kLiveEvents,
  kLivePlans,
  kContextReferences,
  kAllocations,
  kNullStreamOperations,
  kCounterCount,
};

void Count(Counter counter, long change = 1);

enum class CufftFailure { kNone, kPlanning, kExecution };

struct Settings {
  unsigned long seed = 0;
  long allocations_until_failure = 0;  // 0 if none is to fail
  CufftFailure cufft_failure = CufftFailure::kNone;
};

// Read from the environment on first use, which throws if a variable is malformed.
Settings& CurrentSettings();

// Commands arrive as attributes of cuDeviceGetAttribute, so that Java needs no binding of its own.
// Emulator.java is the other end.
bool IsCommand(int attribute);
int RunCommand(int attribute);

}  // namespace emulator
