// Compiles CUDA C++ for the host, with g++.
#pragma once

#include <string>
#include <vector>

#include "nvrtc/options.h"

namespace emulator {

struct SourceFile {
  std::string name, text;
};

struct Program {
  SourceFile source;
  std::vector<SourceFile> headers;
  std::string ptx;  // empty until it has compiled
  std::string log;
};

// Sets the program's log and, if it compiles, its PTX.
void Compile(Program& program, const Options& options);

}  // namespace emulator
