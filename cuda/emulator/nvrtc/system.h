// Files and child processes. Failures are thrown as std::runtime_error.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace emulator {

// Empty if the file cannot be read.
std::string ReadFile(const std::filesystem::path& file);

void WriteFile(const std::filesystem::path& file, const std::string& content);

// A new folder, removed with all in it when this goes out of scope.
class ScratchFolder {
 public:
  explicit ScratchFolder(const std::filesystem::path& parent);
  ScratchFolder(const ScratchFolder&) = delete;
  ~ScratchFolder();

  const std::filesystem::path& path() const { return path_; }

  // Runs a command in the folder, appends what it prints to the log, and tells if it succeeded.
  bool Run(const std::vector<std::string>& command, std::string& log) const;

 private:
  std::filesystem::path path_;
};

}  // namespace emulator
