#include "cufft/fft.h"

#include <cmath>

namespace emulator {
namespace {

constexpr unsigned kMaxRadix = 31;

Complex operator+(Complex a, Complex b) { return {a.re + b.re, a.im + b.im}; }
Complex operator-(Complex a, Complex b) { return {a.re - b.re, a.im - b.im}; }
Complex operator*(Complex a, Complex b) {
  return {a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
}
Complex Conjugate(Complex a) { return {a.re, -a.im}; }

// exp(-2 pi i k / n), from an angle that integers have brought within an eighth of a turn.
Complex Root(std::size_t k, std::size_t n) {
  std::size_t quarters = (8 * k + n) / (2 * n);
  double angle = -M_PI_2 * (static_cast<long>(4 * k - quarters * n) / static_cast<double>(n));
  constexpr Complex kQuarterTurns[] = {{1, 0}, {0, -1}, {-1, 0}, {0, 1}};
  return Complex{std::cos(angle), std::sin(angle)} * kQuarterTurns[quarters % 4];
}

// One pass on `count` interleaved sequences, of length radix * rest, which leaves radix * count
// sequences of length `rest`. kRadix is 0 if the radix is known only at run time.
template <unsigned kRadix>
void Pass(unsigned any_radix, std::size_t rest, std::size_t count,
          const std::vector<Complex>& roots, const Complex* from, Complex* to) {
  const unsigned radix = kRadix ? kRadix : any_radix;
  Complex unity[kMaxRadix], twiddles[kMaxRadix], in[kMaxRadix];
  std::size_t step = roots.size() / (radix * rest);
  for (unsigned k = 0; k < radix; ++k) unity[k] = roots[k * rest * step];
  for (std::size_t p = 0; p < rest; ++p) {
    for (unsigned k = 0; k < radix; ++k) twiddles[k] = roots[k * p * step];
    for (std::size_t q = 0; q < count; ++q) {
#pragma GCC unroll 5
      for (unsigned j = 0; j < radix; ++j) in[j] = from[q + count * (p + j * rest)];
      Complex* out = to + q + count * radix * p;
      if constexpr (kRadix == 4) {
        Complex even = in[0] - in[2], odd = in[1] - in[3], turned = {odd.im, -odd.re};
        out[0] = (in[0] + in[2]) + (in[1] + in[3]);
        out[count] = (even + turned) * twiddles[1];
        out[2 * count] = ((in[0] + in[2]) - (in[1] + in[3])) * twiddles[2];
        out[3 * count] = (even - turned) * twiddles[3];
      } else {
#pragma GCC unroll 5
        for (unsigned k = 0; k < radix; ++k) {
          Complex sum = in[0];
#pragma GCC unroll 5
          for (unsigned j = 1; j < radix; ++j) sum = sum + in[j] * unity[j * k % radix];
          out[k * count] = sum * twiddles[k];
        }
      }
    }
  }
}

}  // namespace

LineFft::LineFft(std::size_t length) : length_(length), roots_(length) {
  std::size_t rest = length;
  for (; rest % 4 == 0; rest /= 4) radices_.push_back(4);
  for (unsigned radix = 2; radix <= kMaxRadix; ++radix) {
    for (; rest % radix == 0; rest /= radix) radices_.push_back(radix);
  }
  if (rest == 1) {
    for (std::size_t k = 0; k < length; ++k) roots_[k] = Root(k, length);
    return;
  }

  std::size_t padded = 1;
  while (padded < 2 * length - 1) padded *= 2;
  padded_ = std::make_unique<LineFft>(padded);
  filter_.resize(padded);
  for (std::size_t k = 0; k < length; ++k) {
    roots_[k] = Root(k * k % (2 * length), 2 * length);
    filter_[k] = filter_[(padded - k) % padded] = Conjugate(roots_[k]) * Complex{1.0 / padded, 0};
  }
  padded_->Forward(filter_, 1);
}

void LineFft::Forward(std::vector<Complex>& data, std::size_t lines) const {
  padded_ ? Bluestein(data, lines) : Stockham(data, lines);
}

void LineFft::Stockham(std::vector<Complex>& data, std::size_t lines) const {
  scratch_.resize(data.size());
  std::size_t rest = length_, count = lines;
  for (unsigned radix : radices_) {
    auto pass = radix == 2   ? Pass<2>
                : radix == 3 ? Pass<3>
                : radix == 4 ? Pass<4>
                : radix == 5 ? Pass<5>
                             : Pass<0>;
    rest /= radix;
    pass(radix, rest, count, roots_, data.data(), scratch_.data());
    count *= radix;
    data.swap(scratch_);
  }
}

// With jk = (j^2 + k^2 - (k - j)^2) / 2, the transform is a convolution between two chirps.
void LineFft::Bluestein(std::vector<Complex>& data, std::size_t lines) const {
  for (std::size_t i = 0; i < data.size(); ++i) data[i] = data[i] * roots_[i / lines];
  data.resize(padded_->length() * lines);
  padded_->Forward(data, lines);
  for (std::size_t i = 0; i < data.size(); ++i) data[i] = Conjugate(data[i] * filter_[i / lines]);
  padded_->Forward(data, lines);
  data.resize(length_ * lines);
  for (std::size_t i = 0; i < data.size(); ++i) data[i] = Conjugate(data[i]) * roots_[i / lines];
}

}  // namespace emulator
