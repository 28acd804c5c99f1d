// A batch of contiguous, row-major transforms of one to three dimensions.
#pragma once

#include <algorithm>
#include <vector>

#include "cufft/fft.h"

namespace emulator {

class Transform {
 public:
  Transform(const std::vector<std::size_t>& lengths, std::size_t batch) : size_(batch) {
    for (std::size_t length : lengths) {
      axes_.emplace_back(length);
      size_ *= length;
    }
  }

  // The data pass through `work`, which is as large as they are. `in` may be `out`.
  template <class Real>
  void Run(const ComplexOf<Real>* in, ComplexOf<Real>* out, ComplexOf<Real>* work, int sign) const {
    std::copy_n(in, size_, work);
    std::size_t stride = 1;
    for (auto axis = axes_.rbegin(); axis != axes_.rend(); stride *= axis++->length()) {
      RunAxis(*axis, stride, work, sign);
    }
    std::copy_n(work, size_, out);
  }

 private:
  static constexpr std::size_t kLinesAtOnce = 8;

  // The transform with sign +1 is the conjugate of the other's, on conjugated data.
  template <class Real>
  void RunAxis(const LineFft& axis, std::size_t stride, ComplexOf<Real>* data, int sign) const {
    std::size_t length = axis.length(), total = size_ / length;
    std::vector<Complex> buffer;
    for (std::size_t first = 0; first < total; first += kLinesAtOnce) {
      std::size_t lines = std::min(kLinesAtOnce, total - first);
      ComplexOf<Real>* starts[kLinesAtOnce];
      for (std::size_t j = 0; j < lines; ++j) {
        starts[j] = data + (first + j) / stride * stride * length + (first + j) % stride;
      }
      buffer.resize(length * lines);
      for (std::size_t k = 0; k < length; ++k) {
        for (std::size_t j = 0; j < lines; ++j) {
          buffer[k * lines + j] = {starts[j][k * stride].re, -sign * starts[j][k * stride].im};
        }
      }
      axis.Forward(buffer, lines);
      for (std::size_t k = 0; k < length; ++k) {
        for (std::size_t j = 0; j < lines; ++j) {
          Complex value = buffer[k * lines + j];
          starts[j][k * stride] = {static_cast<Real>(value.re),
                                   static_cast<Real>(-sign * value.im)};
        }
      }
    }
  }

  std::vector<LineFft> axes_;
  std::size_t size_;
};

}  // namespace emulator
