// NVRTC's command line.
#pragma once

#include <string>
#include <vector>

namespace emulator {

struct Options {
  int architecture = 52;
  bool fuse_multiply_add = true;
  std::vector<std::string> macros;  // as g++ takes them

  // Takes in one option, or returns false if NVRTC 11.8 or the emulator does not know it.
  bool Add(const std::string& option);
};

}  // namespace emulator
