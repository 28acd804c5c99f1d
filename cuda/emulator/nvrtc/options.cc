#include "nvrtc/options.h"

namespace emulator {

bool Options::Add(const std::string& option) {
  std::size_t equals = option.find('=');
  std::string name = option.substr(0, equals);
  std::string value = equals == std::string::npos ? "" : option.substr(equals + 1);
  if (name.size() > 2 && (name.compare(0, 2, "-D") == 0 || name.compare(0, 2, "-U") == 0)) {
    macros.push_back(option);
    return true;
  }
  if (name == "--define-macro" && !value.empty()) return Add("-D" + value);
  if (name == "--gpu-architecture" || name == "-arch") {
    for (int known : {35, 37, 50, 52, 53, 60, 61, 62, 70, 72, 75, 80, 86, 87, 89, 90}) {
      if (value == "compute_" + std::to_string(known)) {
        architecture = known;
        return true;
      }
    }
    return false;
  }
  if (name == "--fmad" || name == "-fmad") {
    fuse_multiply_add = value == "true";
    return value == "true" || value == "false";
  }
  if (name == "--std" || name == "-std") {
    return value == "c++11" || value == "c++14" || value == "c++17";
  }
  return option == "--generate-line-info" || option == "-lineinfo";
}

}  // namespace emulator
