// cuFFT's entry points.
#include <climits>

#include "cufft/transform.h"
#include "driver/contexts.h"

namespace emulator {

struct FftPlan {
  bool allocates_work_area = true;
  std::shared_ptr<const Transform> transform;  // null until the plan is made
  int type = 0;
  std::size_t bytes = 0;  // of the data, and of the work area
  Address work_area = 0;
  Address own_work_area = 0;
  Handle stream = 0;
};

namespace {

enum FftResult {
  kInvalidPlan = 1,
  kAllocFailed = 2,
  kInvalidType = 3,
  kInvalidArgument = 4,
  kInternalError = 5,
  kExecFailed = 6,
  kInvalidSize = 8,
  kNoWorkspace = 13,
  kNotEmulated = 16,
};

enum FftType { kC2C = 0x29, kZ2Z = 0x69 };

// Gives a failure in the driver the code that cuFFT has for it.
template <class Body>
decltype(auto) InDriver(FftResult result, Body body) {
  try {
    return body();
  } catch (const Failure& failure) {
    throw Failure{result, failure.cause};
  }
}

FftPlan& FindPlan(int handle, FftResult without_context = kInternalError) {
  Context& context = InDriver(without_context, CurrentContext);
  return *InDriver(kInvalidPlan, [&] { return context.plans.Find(handle); });
}

void FreeOwnWorkArea(FftPlan& plan) {
  if (!plan.own_work_area) return;
  InDriver(kInternalError, [] { CurrentContext().scheduler.SynchronizeAll(); });
  CurrentContext().memory.Free(plan.own_work_area);
  plan.own_work_area = 0;
}

// Without embeddings, cuFFT ignores the strides and distances.
template <class Integer>
void MakePlan(int handle, int rank, const Integer* lengths, bool embedded, int type, Integer batch,
              std::size_t* work_size) {
  FftPlan& plan = FindPlan(handle);
  Require(!plan.transform, kInvalidPlan, "the plan has been made already");
  Require(lengths && work_size, kInvalidArgument, "a pointer is null");
  Require(rank >= 1 && rank <= 3, kInvalidSize, "the rank must be 1, 2 or 3");
  Require(type == kC2C || type == kZ2Z, kInvalidType, "only C2C and Z2Z are emulated");
  Require(!embedded, kNotEmulated, "inembed and onembed are not emulated");
  Require(batch >= 1, kInvalidSize, "the batch must be positive");
  double elements = batch;
  for (int axis = 0; axis < rank; ++axis) {
    Require(lengths[axis] >= 1, kInvalidSize, "the lengths must be positive");
    elements *= lengths[axis];
  }
  Require(sizeof(Integer) > sizeof(int) || elements <= INT_MAX, kInvalidSize,
          "so many elements need cufftMakePlanMany64");
  if (CurrentSettings().cufft_failure == CufftFailure::kPlanning) throw Failure{kInternalError};
  double bytes = elements * (type == kZ2Z ? 16 : 8);
  if (bytes > kDeviceMemory) throw Failure{kAllocFailed};

  auto transform =
      std::make_shared<Transform>(std::vector<std::size_t>(lengths, lengths + rank), batch);
  if (plan.allocates_work_area) {
    plan.work_area = plan.own_work_area = InDriver(
        kAllocFailed, [&] { return CurrentContext().memory.Allocate(bytes, Place::kDevice); });
  }
  plan.transform = transform;
  plan.type = type;
  *work_size = plan.bytes = bytes;
}

// As on hardware, a bad range is found only when the transform runs.
void CheckRanges(const Memory& memory, Address in, Address out, Address work, std::size_t bytes) {
  for (auto [name, start] : {std::pair{"input", in}, {"output", out}, {"work area", work}}) {
    if (!memory.reach().Covers(start, bytes)) {
      throw Failure{kIllegalAddress, Format("cuFFT's %s needs %zu bytes: %s", name, bytes,
                                            memory.Describe(start).c_str())};
    }
  }
  auto overlap = [&](Address a, Address b) { return a < b + bytes && b < a + bytes; };
  Require(!overlap(work, in) && !overlap(work, out) && (in == out || !overlap(in, out)),
          kIllegalAddress, "cuFFT's input, output and work area overlap");
}

template <class Real>
void EnqueueTransform(int handle, FftType type, Address in, Address out, int sign) {
  using Element = ComplexOf<Real>;
  FftPlan& plan = FindPlan(handle, kExecFailed);
  Require(plan.transform != nullptr, kInvalidPlan, "the plan has not been made");
  Require(plan.type == type, kInvalidType, "the plan is for the other precision");
  Require(sign == -1 || sign == 1, kInvalidArgument, "the direction must be -1 or 1");
  Require(in && out && (in | out) % sizeof(Element) == 0, kInvalidArgument,
          "the data are null or misaligned");
  Require(plan.work_area, kNoWorkspace, "the plan has no work area");
  if (CurrentSettings().cufft_failure == CufftFailure::kExecution) throw Failure{kExecFailed};

  Context& context = CurrentContext();
  InDriver(kExecFailed, [&] {
    context.scheduler.Enqueue(plan.stream, [&context, plan, in, out, sign] {
      CheckRanges(context.memory, in, out, plan.work_area, plan.bytes);
      plan.transform->Run(reinterpret_cast<Element*>(in), reinterpret_cast<Element*>(out),
                          reinterpret_cast<Element*>(plan.work_area), sign);
    });
  });
  Count(kFfts);
}

}  // namespace

extern "C" {

int cufftGetVersion(int* version) {
  if (!version) return kInvalidArgument;
  *version = 10900;
  return kSuccess;
}

int cufftCreate(int* handle) {
  return Enter(__func__, [&] {
    Require(handle, kInvalidArgument, "the pointer for the handle is null");
    *handle = InDriver(kInternalError, CurrentContext).plans.Add(std::make_shared<FftPlan>());
  });
}

int cufftSetAutoAllocation(int handle, int automatic) {
  return Enter(__func__, [&] { FindPlan(handle).allocates_work_area = automatic; });
}

int cufftMakePlanMany(int handle, int rank, int* lengths, int* in_embedding, int, int,
                      int* out_embedding, int, int, int type, int batch, std::size_t* work_size) {
  return Enter(__func__, [&] {
    MakePlan(handle, rank, lengths, in_embedding || out_embedding, type, batch, work_size);
  });
}

int cufftMakePlanMany64(int handle, int rank, long long* lengths, long long* in_embedding,
                        long long, long long, long long* out_embedding, long long, long long,
                        int type, long long batch, std::size_t* work_size) {
  return Enter(__func__, [&] {
    MakePlan(handle, rank, lengths, in_embedding || out_embedding, type, batch, work_size);
  });
}

int cufftSetWorkArea(int handle, Address work_area) {
  return Enter(__func__, [&] {
    FftPlan& plan = FindPlan(handle);
    Require(plan.transform != nullptr, kInvalidPlan, "the plan has not been made");
    Require(work_area % sizeof(Complex) == 0, kInvalidArgument, "the work area is misaligned");
    FreeOwnWorkArea(plan);
    plan.work_area = work_area;
  });
}

int cufftSetStream(int handle, Handle stream) {
  return Enter(__func__, [&] {
    FftPlan& plan = FindPlan(handle);
    InDriver(kInvalidArgument, [&] { CurrentContext().scheduler.Find(stream); });
    plan.stream = stream;
  });
}

int cufftExecC2C(int handle, Address in, Address out, int sign) {
  return Enter(__func__, [&] { EnqueueTransform<float>(handle, kC2C, in, out, sign); });
}

int cufftExecZ2Z(int handle, Address in, Address out, int sign) {
  return Enter(__func__, [&] { EnqueueTransform<double>(handle, kZ2Z, in, out, sign); });
}

int cufftDestroy(int handle) {
  return Enter(__func__, [&] {
    FreeOwnWorkArea(FindPlan(handle));
    CurrentContext().plans.Remove(handle);
  });
}

}  // extern "C"
}  // namespace emulator
