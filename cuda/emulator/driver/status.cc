#include "driver/status.h"

#include <cstdarg>
#include <cstdio>

namespace emulator {
namespace {

struct StatusText {
  Status status;
  const char *name, *meaning;
};

constexpr StatusText kStatusTexts[] = {
    {kSuccess, "CUDA_SUCCESS", "no error"},
    {kInvalidValue, "CUDA_ERROR_INVALID_VALUE", "an argument is out of range"},
    {kOutOfMemory, "CUDA_ERROR_OUT_OF_MEMORY", "out of memory"},
    {kNotInitialized, "CUDA_ERROR_NOT_INITIALIZED", "cuInit has not succeeded"},
    {kNoDevice, "CUDA_ERROR_NO_DEVICE", "no device is visible"},
    {kInvalidDevice, "CUDA_ERROR_INVALID_DEVICE", "no device has that number"},
    {kInvalidImage, "CUDA_ERROR_INVALID_IMAGE", "the image is not a module"},
    {kInvalidContext, "CUDA_ERROR_INVALID_CONTEXT", "the context is missing or wrong"},
    {kInvalidPtx, "CUDA_ERROR_INVALID_PTX", "the PTX cannot be built for this device"},
    {kInvalidHandle, "CUDA_ERROR_INVALID_HANDLE", "the handle is not one of this context's"},
    {kNotFound, "CUDA_ERROR_NOT_FOUND", "nothing has that name"},
    {kNotReady, "CUDA_ERROR_NOT_READY", "the work has not finished"},
    {kIllegalAddress, "CUDA_ERROR_ILLEGAL_ADDRESS", "a kernel touched memory that it must not"},
    {kLaunchOutOfResources, "CUDA_ERROR_LAUNCH_OUT_OF_RESOURCES", "the launch asks for too much"},
    {kContextIsDestroyed, "CUDA_ERROR_CONTEXT_IS_DESTROYED", "the context has been released"},
    {kMisalignedAddress, "CUDA_ERROR_MISALIGNED_ADDRESS", "a kernel used a misaligned address"},
    {kLaunchFailed, "CUDA_ERROR_LAUNCH_FAILED", "a kernel failed"},
    {kNotSupported, "CUDA_ERROR_NOT_SUPPORTED", "the emulator does not do this"},
};

int Describe(int status, const char* StatusText::* field, const char** out) {
  if (!out) return kInvalidValue;
  *out = nullptr;
  for (const StatusText& text : kStatusTexts) {
    if (text.status == status) *out = text.*field;
  }
  return *out ? kSuccess : kInvalidValue;
}

}  // namespace

std::string Format(const char* format, ...) {
  char text[1024];
  va_list arguments;
  va_start(arguments, format);
  std::vsnprintf(text, sizeof text, format, arguments);
  va_end(arguments);
  return text;
}

void Report(const char* where, const std::string& cause) {
  std::fprintf(stderr, "CUDA emulator: %s: %s\n", where, cause.c_str());
}

std::mutex& GlobalLock() {
  static std::mutex lock;
  return lock;
}

extern "C" {

int cuGetErrorName(int status, const char** name) {
  return Describe(status, &StatusText::name, name);
}

int cuGetErrorString(int status, const char** meaning) {
  return Describe(status, &StatusText::meaning, meaning);
}

}  // extern "C"
}  // namespace emulator
