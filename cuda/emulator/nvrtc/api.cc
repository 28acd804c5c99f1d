// NVRTC's entry points.
#include <dlfcn.h>

#include <cstring>
#include <exception>

#include "nvrtc/compiler.h"

namespace {

using emulator::Program;

enum Result {
  kSuccess = 0,
  kInvalidInput = 3,
  kInvalidProgram = 4,
  kInvalidOption = 5,
  kCompilation = 6,
  kInternalError = 11,
};

// The counts live in the driver, which NVRTC can do without.
void CountCompilation() {
  void* driver = dlopen("libcuda.so.1", RTLD_LAZY | RTLD_NOLOAD);
  if (!driver) return;
  if (void* count = dlsym(driver, "emulator_count_compilation")) {
    reinterpret_cast<void (*)()>(count)();
  }
  dlclose(driver);
}

Result GetSize(const Program* program, std::string Program::* text, std::size_t* size) {
  if (!program) return kInvalidProgram;
  if (!size) return kInvalidInput;
  *size = (program->*text).size() + 1;
  return kSuccess;
}

Result GetText(const Program* program, std::string Program::* text, char* out) {
  if (!program) return kInvalidProgram;
  if (!out) return kInvalidInput;
  std::strcpy(out, (program->*text).c_str());
  return kSuccess;
}

}  // namespace

extern "C" {

Result nvrtcVersion(int* major, int* minor) {
  if (!major || !minor) return kInvalidInput;
  *major = 11;
  *minor = 8;
  return kSuccess;
}

const char* nvrtcGetErrorString(int result) {
  switch (result) {
    case kSuccess:
      return "NVRTC_SUCCESS";
    case kInvalidInput:
      return "NVRTC_ERROR_INVALID_INPUT";
    case kInvalidProgram:
      return "NVRTC_ERROR_INVALID_PROGRAM";
    case kInvalidOption:
      return "NVRTC_ERROR_INVALID_OPTION";
    case kCompilation:
      return "NVRTC_ERROR_COMPILATION";
    case kInternalError:
      return "NVRTC_ERROR_INTERNAL_ERROR";
    default:
      return "NVRTC_ERROR unknown";
  }
}

Result nvrtcCreateProgram(Program** program, const char* source, const char* name, int header_count,
                          const char* const* headers, const char* const* header_names) {
  if (!program) return kInvalidProgram;
  if (!source || header_count < 0) return kInvalidInput;
  Program created;
  created.source = {name && *name ? name : "default_program", source};
  for (int i = 0; i < header_count; ++i) {
    if (!headers || !header_names || !headers[i] || !header_names[i]) return kInvalidInput;
    created.headers.push_back({header_names[i], headers[i]});
  }
  *program = new Program(std::move(created));
  return kSuccess;
}

Result nvrtcDestroyProgram(Program** program) {
  if (!program || !*program) return kInvalidProgram;
  delete *program;
  *program = nullptr;
  return kSuccess;
}

Result nvrtcCompileProgram(Program* program, int option_count, const char* const* words) {
  if (!program) return kInvalidProgram;
  if (option_count < 0) return kInvalidInput;
  program->ptx.clear();
  program->log.clear();
  emulator::Options options;
  for (int i = 0; i < option_count; ++i) {
    if (!words || !words[i]) return kInvalidInput;
    if (!options.Add(words[i])) {
      program->log = std::string("emulator: error: unknown option or value: ") + words[i] + "\n";
      return kInvalidOption;
    }
  }
  CountCompilation();
  try {
    Compile(*program, options);
  } catch (const std::exception& failure) {
    program->log += std::string("emulator: error: ") + failure.what() + "\n";
    return kInternalError;
  }
  return program->ptx.empty() ? kCompilation : kSuccess;
}

Result nvrtcGetPTXSize(Program* program, std::size_t* size) {
  return GetSize(program, &Program::ptx, size);
}

Result nvrtcGetPTX(Program* program, char* ptx) { return GetText(program, &Program::ptx, ptx); }

Result nvrtcGetProgramLogSize(Program* program, std::size_t* size) {
  return GetSize(program, &Program::log, size);
}

Result nvrtcGetProgramLog(Program* program, char* log) {
  return GetText(program, &Program::log, log);
}

}  // extern "C"
