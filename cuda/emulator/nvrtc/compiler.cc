#include "nvrtc/compiler.h"

#include <dlfcn.h>

#include "common/ptx.h"
#include "kernel/abi.h"
#include "nvrtc/system.h"
#include "nvrtc/translation.h"

// The library carries the kernel headers, so that it works wherever it is copied.
#define EMULATOR_EMBED(symbol, file)                                                    \
  asm(".pushsection .rodata\n" #symbol ": .incbin \"" file "\"\n.byte 0\n.popsection"); \
  extern "C" __attribute__((visibility("hidden"))) const char symbol[]
EMULATOR_EMBED(kAbiHeader, "kernel/abi.h");
EMULATOR_EMBED(kLanguageHeader, "kernel/language.h");
EMULATOR_EMBED(kLinkageHeader, "kernel/linkage.h");
EMULATOR_EMBED(kMathematicsHeader, "kernel/mathematics.h");

namespace emulator {
namespace {

namespace fs = std::filesystem;
using Command = std::vector<std::string>;

void WriteSources(const Program& program, const fs::path& folder) {
  WriteFile(folder / "emulator/abi.h", kAbiHeader);
  WriteFile(folder / "emulator/language.h", kLanguageHeader);
  WriteFile(folder / "emulator/linkage.h", kLinkageHeader);
  WriteFile(folder / "emulator/mathematics.h", kMathematicsHeader);
  for (const SourceFile& header : program.headers) {
    fs::path name = fs::path(header.name).lexically_normal();
    if (name.empty() || name.is_absolute() || *name.begin() == "..") {
      throw std::runtime_error("the header name \"" + header.name + "\" is not a relative path");
    }
    WriteFile(folder / "include" / name, header.text);
  }
  WriteFile(folder / "program.cu",
            "#line 1 \"" + program.source.name + "\"\n" + program.source.text + "\n");
}

Command PreprocessCommand(const Options& options) {
  Command command = {"g++",
                     "-E",
                     "-std=c++17",
                     "-nostdinc",
                     "-undef",
                     "-Iinclude",
                     "-include",
                     "emulator/language.h",
                     "-D__CUDACC__",
                     "-D__CUDACC_RTC__",
                     "-D__CUDA_ARCH__=" + std::to_string(10 * options.architecture)};
  command.insert(command.end(), options.macros.begin(), options.macros.end());
  command.insert(command.end(), {"-x", "c++", "program.cu", "-o", "preprocessed.ii"});
  return command;
}

Command CompileCommand(const Options& options) {
  Command command = {
      "g++", "-std=c++17", "-O1", "-pipe", "-fno-exceptions", "-fno-rtti", "-fno-builtin",
      "-fno-math-errno", "-fno-strict-aliasing", "-fno-threadsafe-statics", "-fno-stack-protector",
      "-fcf-protection=none", "-fno-asynchronous-unwind-tables",
      // The checks. A load hoisted out of its condition would be reported as a race.
      "-fsanitize=thread,bounds-strict,alignment,integer-divide-by-zero",
      "-fno-sanitize-recover=bounds-strict,bounds,alignment,integer-divide-by-zero",
      "--param=tsan-instrument-func-entry-exit=0", "-fno-tree-loop-im",
      // What would overrun a fiber's stack, or run off the end of a function.
      "-Werror=vla", "-Werror=return-type",
      "-Werror=frame-larger-than=" + std::to_string(abi::kMaxFrame), "-Wno-attributes",
      "-Wno-ignored-attributes", "-fno-diagnostics-show-caret",
      // A small object that dlclose can unload, and that needs no sanitizer's runtime.
      "-shared", "-fPIC", "-fvisibility=hidden", "-fno-gnu-unique", "-nostdlib", "-s",
      "-Wl,-Bsymbolic,-z,defs,-z,noseparate-code,-z,norelro,-z,noexecstack", "translated.ii", "-o",
      "module.so", "-lm", "-lc",
      // At -O1, g++ fuses multiplications and additions only with the first of these.
      "-fexpensive-optimizations",
      options.fuse_multiply_add ? "-ffp-contract=fast" : "-ffp-contract=off"};
  if (HostHasFma()) command.push_back("-mfma");
  return command;
}

void RunCompiler(Program& program, const Options& options) {
  ScratchFolder scratch(fs::temp_directory_path());
  const fs::path& folder = scratch.path();
  WriteSources(program, folder);
  if (!scratch.Run(PreprocessCommand(options), program.log)) return;
  WriteFile(folder / "translated.ii", Translate(ReadFile(folder / "preprocessed.ii")));
  if (!scratch.Run(CompileCommand(options), program.log)) return;
  program.ptx = EncodePtx({options.architecture, ReadFile(folder / "module.so")});
}

// The cache lies beside this library.
fs::path CacheFile(const Program& program, const Options& options) {
  std::string key = PtxPreamble() + program.source.name + '\0' + program.source.text + '\0';
  for (const SourceFile& header : program.headers) key += header.name + '\0' + header.text + '\0';
  for (const std::string& word : PreprocessCommand(options)) key += word + '\0';
  for (const std::string& word : CompileCommand(options)) key += word + '\0';
  Dl_info library;
  dladdr(kAbiHeader, &library);
  return fs::path(library.dli_fname).parent_path() / "compiled" / std::to_string(Hash(key));
}

void Store(const fs::path& file, const std::string& ptx) {
  try {
    ScratchFolder scratch(file.parent_path());
    WriteFile(scratch.path() / "ptx", ptx);
    fs::rename(scratch.path() / "ptx", file);
  } catch (const std::runtime_error&) {
    // A folder that cannot be written to costs only time.
  }
}

}  // namespace

void Compile(Program& program, const Options& options) {
  fs::path cached = CacheFile(program, options);
  if (std::string ptx = ReadFile(cached); DecodePtx(ptx)) {
    program.ptx = ptx;
    return;
  }
  RunCompiler(program, options);
  // Warnings are not stored, so a program that has some is compiled each time.
  if (!program.ptx.empty() && program.log.empty()) Store(cached, program.ptx);
}

}  // namespace emulator
