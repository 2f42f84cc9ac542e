// A state in vector registers, for the hot loops of the finite volumes. Eigen's own vector code is
// off in this project.
#pragma once

#include <array>
#include <type_traits>

namespace rankine::waves::finite_volumes {

template <int N>
struct Register {
  using Type [[gnu::vector_size(64), gnu::aligned(8)]] = double;
};
template <>
struct Register<4> {
  using Type [[gnu::vector_size(32), gnu::aligned(8)]] = double;
};

/// N numbers. The lanes beyond them hold 0.
template <int N>
struct Lanes {
  using Raw = typename Register<N>::Type;

  Lanes() : raw{} {}
  explicit Lanes(const Raw& values) : raw(values) {}
  /// Copies of the whole struct would go through memory, in halves.
  Lanes(const Lanes& other) : raw(other.raw) {}  // NOLINT(modernize-use-equals-default)
  Lanes& operator=(const Lanes& other) {         // NOLINT(modernize-use-equals-default)
    raw = other.raw;
    return *this;
  }
  /// A scalar, a vector in space and a scalar, as in (ρ, v, p).
  template <class Middle>
  Lanes(double first, const Middle& middle, double last) {
    if constexpr (N == 4)
      raw = Raw{first, middle[0], middle[1], last};
    else
      raw = Raw{first, middle[0], middle[1], middle[2], last};
  }

  static Lanes unit(int k) {
    Lanes one;
    one.raw[k] = 1;
    return one;
  }

  double operator[](int k) const { return raw[k]; }
  double last() const { return raw[N - 1]; }
  void add(int k, double value) { raw[k] += value; }
  double sum() const { return (raw[0] + raw[2]) + (raw[1] + raw[3]) + (N > 4 ? last() : 0); }
  Lanes positive_part() const { return Lanes(raw > 0 ? raw : Raw{}); }
  /// this / (b + small), which is 0 where both are.
  Lanes over(const Lanes& b) const { return Lanes(raw / (b.raw + 1e-30)); }

  friend Lanes operator+(const Lanes& a, const Lanes& b) { return Lanes(a.raw + b.raw); }
  friend Lanes operator-(const Lanes& a, const Lanes& b) { return Lanes(a.raw - b.raw); }
  friend Lanes operator*(const Lanes& a, const Lanes& b) { return Lanes(a.raw * b.raw); }
  friend Lanes operator*(double a, const Lanes& b) { return Lanes(a * b.raw); }
  Lanes& operator+=(const Lanes& b) { return *this = *this + b; }
  Lanes& operator-=(const Lanes& b) { return *this = *this - b; }

  Raw raw;
};

/// An N × N matrix, by columns.
template <int N>
struct Block : std::array<Lanes<N>, N> {
  friend Lanes<N> operator*(const Block& a, const Lanes<N>& x) {
    const Lanes<N> four = (x[0] * a[0] + x[1] * a[1]) + (x[2] * a[2] + x[3] * a[3]);
    return N == 4 ? four : four + x.last() * a.back();
  }
};

}  // namespace rankine::waves::finite_volumes
