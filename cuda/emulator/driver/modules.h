// Loaded modules and their kernels.
#pragma once

#include <map>
#include <memory>
#include <string>
#include <vector>

#include "driver/handles.h"
#include "kernel/abi.h"

namespace emulator {

struct Range {
  abi::Address start, size;
};

// A shared object loaded from memory. Pending launches keep it after its module is unloaded.
class Image {
 public:
  explicit Image(const std::string& shared_object);
  Image(const Image&) = delete;
  ~Image();

  void* Symbol(const std::string& name) const;
  const abi::Module& layout() const { return *layout_; }

 private:
  int file_;
  void* library_;
  const abi::Module* layout_;
};

struct Function {
  Handle handle = NewHandle();
  std::string name;
  std::shared_ptr<Image> image;
  const abi::Kernel* kernel;
  int ptx_architecture;
  std::vector<Range> static_shared;
  unsigned static_shared_bytes = 0;
  unsigned dynamic_shared_limit;
};

class Module {
 public:
  explicit Module(const char* ptx);

  const std::shared_ptr<Function>& Find(const std::string& name);

 private:
  std::shared_ptr<Image> image_;
  int architecture_;
  std::map<std::string, std::shared_ptr<Function>> functions_;
};

// Throws unless the function is of a module that is loaded in the current context.
std::shared_ptr<Function> FindFunction(Handle function);

}  // namespace emulator
