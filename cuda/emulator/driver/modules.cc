#include "driver/modules.h"

#include <dlfcn.h>
#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <cstring>

#include "common/ptx.h"
#include "driver/contexts.h"

namespace emulator {
namespace {

enum FunctionAttribute {
  kMaxThreadsPerBlock = 0,
  kSharedSizeBytes = 1,
  kPtxVersion = 5,
  kBinaryVersion = 6,
  kMaxDynamicSharedSizeBytes = 8,
  kPreferredSharedMemoryCarveout = 9,
};

// A variable counts against the kernel whose code uses it, or against all if it is declared
// outside any.
void FindStaticShared(Function& function) {
  const abi::Module& layout = function.image->layout();
  std::map<Address, Address> sizes;
  for (const abi::SharedUse* use = layout.uses_begin; use != layout.uses_end; ++use) {
    Dl_info owner{};
    dladdr(reinterpret_cast<void*>(use->code), &owner);
    if (!owner.dli_sname || owner.dli_sname == function.name) sizes[use->variable] = use->size;
  }
  for (auto [start, size] : sizes) {
    function.static_shared.push_back({start, size});
    function.static_shared_bytes += size;
  }
  // Dynamic shared memory follows on a 16-byte boundary.
  function.static_shared_bytes = (function.static_shared_bytes + 15) / 16 * 16;
  if (function.static_shared_bytes > kDefaultSharedLimit) {
    throw Failure{kInvalidPtx,
                  Format("%s has %u bytes of static shared memory; the limit is %u",
                         function.name.c_str(), function.static_shared_bytes, kDefaultSharedLimit)};
  }
  function.dynamic_shared_limit = kDefaultSharedLimit - function.static_shared_bytes;
}

int AttributeOf(const Function& function, int attribute) {
  switch (attribute) {
    case kMaxThreadsPerBlock:
      return std::min<int>(function.kernel->max_threads, kMaxThreads);
    case kSharedSizeBytes:
      return function.static_shared_bytes;
    case kPtxVersion:
      return function.ptx_architecture;
    case kBinaryVersion:
      return CurrentContext().device.architecture;
    case kMaxDynamicSharedSizeBytes:
      return function.dynamic_shared_limit;
    default:
      throw Failure{kInvalidValue, Format("attribute %d is not emulated", attribute)};
  }
}

}  // namespace

// The file stays open, because the loader takes two objects with one path for the same.
Image::Image(const std::string& shared_object)
    : file_(memfd_create("offgrid-emulator-module", MFD_CLOEXEC)) {
  bool written = write(file_, shared_object.data(), shared_object.size()) ==
                 static_cast<ssize_t>(shared_object.size());
  library_ = written ? dlopen(Format("/proc/self/fd/%d", file_).c_str(), RTLD_NOW) : nullptr;
  if (!library_) {
    std::string cause = written ? dlerror() : std::strerror(errno);
    close(file_);
    throw Failure{kInvalidImage, "the host cannot load the module: " + cause};
  }
  layout_ = static_cast<const abi::Module*>(Symbol("emulator_module"));
}

Image::~Image() {
  dlclose(library_);
  close(file_);
}

void* Image::Symbol(const std::string& name) const { return dlsym(library_, name.c_str()); }

Module::Module(const char* text) {
  std::optional<Ptx> ptx = DecodePtx(text);
  if (!ptx || ptx->architecture > CurrentContext().device.architecture) throw Failure{kInvalidPtx};
  architecture_ = ptx->architecture;
  image_ = std::make_shared<Image>(ptx->shared_object);
}

const std::shared_ptr<Function>& Module::Find(const std::string& name) {
  if (auto known = functions_.find(name); known != functions_.end()) return known->second;
  auto* kernel = static_cast<const abi::Kernel*>(image_->Symbol("emulator_kernel_" + name));
  // Without extern "C", the kernel itself goes by a mangled name.
  if (!kernel || image_->Symbol(name) != reinterpret_cast<void*>(kernel->function)) {
    throw Failure{kNotFound, "the module has no extern \"C\" kernel named " + name};
  }
  auto function = std::make_shared<Function>();
  function->name = name;
  function->image = image_;
  function->kernel = kernel;
  function->ptx_architecture = architecture_;
  FindStaticShared(*function);
  return functions_[name] = function;
}

std::shared_ptr<Function> FindFunction(Handle handle) {
  auto& functions = CurrentContext().functions;
  auto found = functions.find(handle);
  Require(found != functions.end() && !found->second.expired(), kInvalidHandle,
          "the function is unloaded, or is not of the current context");
  return found->second.lock();
}

extern "C" {

int cuModuleLoadData(Handle* module, const char* ptx) {
  return Enter(__func__, [&] {
    Context& context = CurrentContext();
    Require(module && ptx, kInvalidValue, "a pointer is null");
    *module = context.modules.Add(std::make_shared<Module>(ptx));
  });
}

// The options steer or log an assembler that the emulator does not have.
int cuModuleLoadDataEx(Handle* module, const char* ptx, unsigned, int*, void**) {
  return cuModuleLoadData(module, ptx);
}

int cuModuleUnload(Handle module) {
  return Enter(__func__, [&] { CurrentContext().modules.Remove(module); });
}

int cuModuleGetFunction(Handle* handle, Handle module, const char* name) {
  return Enter(__func__, [&] {
    Context& context = CurrentContext();
    Require(handle && name, kInvalidValue, "a pointer is null");
    const std::shared_ptr<Function>& function = context.modules.Find(module)->Find(name);
    context.functions[function->handle] = function;
    *handle = function->handle;
  });
}

int cuFuncGetAttribute(int* value, int attribute, Handle function) {
  return Enter(__func__, [&] { Output(value) = AttributeOf(*FindFunction(function), attribute); });
}

int cuFuncSetAttribute(Handle handle, int attribute, int value) {
  return Enter(__func__, [&] {
    Function& function = *FindFunction(handle);
    if (attribute == kPreferredSharedMemoryCarveout) {
      Require(value >= -1 && value <= 100, kInvalidValue, "the carve-out is a percentage");
      return;
    }
    Require(attribute == kMaxDynamicSharedSizeBytes, kInvalidValue, "the attribute cannot be set");
    int limit = CurrentContext().device.opt_in_shared_limit - function.static_shared_bytes;
    if (value < 0 || value > limit) {
      throw Failure{kInvalidValue, Format("%s can have %d bytes of dynamic shared memory, not %d",
                                          function.name.c_str(), limit, value)};
    }
    function.dynamic_shared_limit = value;
  });
}

}  // extern "C"
}  // namespace emulator
