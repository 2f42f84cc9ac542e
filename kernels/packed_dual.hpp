// A dual number whose derivatives lie in packs, for the interior flux of a law that takes packs.
// With Sacado's, whose loops the compiler vectorizes only in part, that flux is three times slower.
#pragma once

#include "pack.hpp"

#if RANKINE_PACKS

namespace rankine::kernels {

template <int N>
class PackedDual {
  using Pack = std::conditional_t<(N > kernels::Pack::width), WidePack, kernels::Pack>;

 public:
  PackedDual() = default;
  PackedDual(double value)
      : PackedDual(
            value, [](int) { return Pack(0.0); }, 0) {}
  /// Variable `index` of them. Sacado's constructor has the same form.
  PackedDual(int /*count*/, int index, double value)
      : PackedDual(
            value, [=](int k) { return Pack::unit(index - k * Pack::width); }, 0) {}

  double val() const { return value_; }
  double fastAccessDx(int index) const {  // NOLINT(readability-identifier-naming)
    return slope_[index / Pack::width].lanes[index % Pack::width];
  }

  using Self = const PackedDual&;
  friend PackedDual operator+(Self a, Self b) {
    return {a.value_ + b.value_, [&](int k) { return a.slope_[k] + b.slope_[k]; }, 0};
  }
  friend PackedDual operator-(Self a, Self b) {
    return {a.value_ - b.value_, [&](int k) { return a.slope_[k] - b.slope_[k]; }, 0};
  }
  friend PackedDual operator*(Self a, Self b) {
    return {a.value_ * b.value_,
            [&](int k) { return b.value_ * a.slope_[k] + a.value_ * b.slope_[k]; }, 0};
  }
  friend PackedDual operator/(Self a, Self b) {
    const double inverse = 1 / b.value_, ratio = a.value_ * inverse;
    return {ratio, [&](int k) { return inverse * (a.slope_[k] - ratio * b.slope_[k]); }, 0};
  }
  friend PackedDual operator+(double a, Self b) { return b.chain(a + b.value_, 1); }
  friend PackedDual operator+(Self a, double b) { return b + a; }
  friend PackedDual operator-(double a, Self b) { return b.chain(a - b.value_, -1); }
  friend PackedDual operator-(Self a, double b) { return -b + a; }
  friend PackedDual operator-(Self a) { return a.chain(-a.value_, -1); }
  friend PackedDual operator*(double a, Self b) { return b.chain(a * b.value_, a); }
  friend PackedDual operator*(Self a, double b) { return b * a; }
  friend PackedDual operator/(double a, Self b) {
    const double inverse = 1 / b.value_;
    return b.chain(a * inverse, -a * inverse * inverse);
  }
  friend PackedDual sqrt(Self a) {
    const double root = std::sqrt(a.value_);
    return a.chain(root, 0.5 / root);
  }
  PackedDual& operator+=(Self b) { return *this = *this + b; }
  PackedDual& operator-=(Self b) { return *this = *this - b; }

 private:
  static constexpr int packs = (N + Pack::width - 1) / Pack::width;

  template <class Slope>
  PackedDual(double value, const Slope& slope, int /*tag*/) : value_(value) {
    RANKINE_UNROLL
    for (int k = 0; k < packs; ++k) slope_[k] = slope(k);
  }

  PackedDual chain(double value, double slope) const {
    return {value, [&](int k) { return slope * slope_[k]; }, 0};
  }

  Pack slope_[packs];
  double value_;
};

}  // namespace rankine::kernels

#endif
