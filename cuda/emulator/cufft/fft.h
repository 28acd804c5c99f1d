// One-dimensional transforms of any length, in double.
#pragma once

#include <cstddef>
#include <memory>
#include <vector>

namespace emulator {

template <class Real>
struct ComplexOf {
  Real re, im;
};
using Complex = ComplexOf<double>;

// Stockham's algorithm for lengths with small factors, and Bluestein's for the rest.
class LineFft {
 public:
  explicit LineFft(std::size_t length);

  std::size_t length() const { return length_; }

  // Transforms with sign -1. Element k of line j is data[k * lines + j].
  void Forward(std::vector<Complex>& data, std::size_t lines) const;

 private:
  void Stockham(std::vector<Complex>& data, std::size_t lines) const;
  void Bluestein(std::vector<Complex>& data, std::size_t lines) const;

  std::size_t length_;
  std::vector<unsigned> radices_;
  std::vector<Complex> roots_;  // exp(-2 pi i k / length), or Bluestein's chirp

  std::unique_ptr<LineFft> padded_;  // for Bluestein's convolution
  std::vector<Complex> filter_;
  mutable std::vector<Complex> scratch_;
};

}  // namespace emulator
