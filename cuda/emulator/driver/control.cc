#include "driver/control.h"

#include <atomic>
#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <cstring>

#include "driver/status.h"

namespace emulator {
namespace {

constexpr const char* kCounterNames[kCounterCount] = {"launches",
                                                      "ffts",
                                                      "uploads",
                                                      "downloads",
                                                      "live_allocations",
                                                      "upload_bytes",
                                                      "download_bytes",
                                                      "compilations",
                                                      "live_modules",
                                                      "live_streams",
                                                      "live_events",
                                                      "live_plans",
                                                      "context_references",
                                                      "allocations",
                                                      "null_stream_operations"};

std::atomic<long> counts[kCounterCount];

// The top byte of an attribute. The other three are the argument.
enum Command {
  kIdentify = 0x70,
  kReadCount,
  kReadUpperHalf,
  kFailAllocation,
  kFailCufft,
  kSetSeed
};
constexpr int kArgumentMask = 0xffffff;
constexpr int kSignature = 0x0ff6e1d;

long NumberFromEnvironment(const char* name) {
  const char* text = std::getenv(name);
  if (!text) return 0;
  char* end;
  errno = 0;
  long number = std::strtol(text, &end, 10);
  if (*end || errno || number < 0) {
    throw Failure{kInvalidValue, Format("%s must be a whole number, not \"%s\"", name, text)};
  }
  return number;
}

CufftFailure CufftFailureFromEnvironment() {
  const char* mode = std::getenv("OFFGRID_EMULATOR_CUFFT");
  if (!mode || !*mode) return CufftFailure::kNone;
  if (std::strcmp(mode, "fail") == 0) return CufftFailure::kPlanning;
  if (std::strcmp(mode, "fail-exec") == 0) return CufftFailure::kExecution;
  throw Failure{kInvalidValue,
                Format("OFFGRID_EMULATOR_CUFFT must be fail or fail-exec, not \"%s\"", mode)};
}

// A counter is named by the low bits of its name's String.hashCode.
long CountWithHash(unsigned wanted) {
  for (int counter = 0; counter < kCounterCount; ++counter) {
    unsigned hash = 0;
    for (const char* c = kCounterNames[counter]; *c; ++c) hash = 31 * hash + *c;
    if ((hash & kArgumentMask) == wanted) return counts[counter];
  }
  throw Failure{kNotFound};
}

[[gnu::destructor]] void WriteStatistics() {
  const char* path = std::getenv("OFFGRID_EMULATOR_STATS");
  if (!path || !*path) return;
  std::FILE* file = std::fopen(path, "w");
  if (file) {
    for (int counter = 0; counter < kCounterCount; ++counter) {
      std::fprintf(file, "%s\"%s\": %ld", counter ? ", " : "{", kCounterNames[counter],
                   counts[counter].load());
    }
    std::fputs("}\n", file);
  }
  if (!file || std::fclose(file) != 0) {
    Report("OFFGRID_EMULATOR_STATS", Format("cannot write %s: %s", path, std::strerror(errno)));
  }
}

}  // namespace

void Count(Counter counter, long change) { counts[counter] += change; }

Settings& CurrentSettings() {
  static Settings settings{
      static_cast<unsigned long>(NumberFromEnvironment("OFFGRID_EMULATOR_SEED")),
      NumberFromEnvironment("OFFGRID_EMULATOR_FAIL_ALLOCATION"), CufftFailureFromEnvironment()};
  return settings;
}

bool IsCommand(int attribute) { return attribute >> 24 >= kIdentify; }

int RunCommand(int attribute) {
  thread_local long last_count;
  int argument = attribute & kArgumentMask;
  switch (attribute >> 24) {
    case kIdentify:
      return kSignature;
    case kReadCount:
      last_count = CountWithHash(argument);
      return static_cast<int>(last_count);
    case kReadUpperHalf:
      return static_cast<int>(last_count >> 32);
    case kFailAllocation:
      CurrentSettings().allocations_until_failure = argument;
      return 0;
    case kFailCufft:
      CurrentSettings().cufft_failure = static_cast<CufftFailure>(argument);
      return 0;
    case kSetSeed:
      CurrentSettings().seed = argument;
      return 0;
    default:
      throw Failure{kInvalidValue};
  }
}

extern "C" void emulator_count_compilation() { Count(kCompilations); }

}  // namespace emulator
