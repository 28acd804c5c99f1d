// Rewrites the CUDA syntax that no macro can express.
#pragma once

#include <string>

namespace emulator {

// Takes preprocessed text. Gives each kernel a description that the driver can find, and turns
// each __shared__ declaration into guarded storage. Line numbers are kept. What is malformed is
// left as it is, for the compiler to report.
std::string Translate(const std::string& preprocessed);

}  // namespace emulator
