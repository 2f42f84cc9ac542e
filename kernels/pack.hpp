// A few doubles in one vector register of a CPU. The physics runs on it as on any scalar type.
// Kokkos has such a type only from version 3.7.
#pragma once

#include <Kokkos_Core.hpp>
#include <cmath>
#include <cstring>

#include "inlining.hpp"

#if defined(KOKKOS_ENABLE_CUDA) || defined(KOKKOS_ENABLE_HIP)
#define RANKINE_PACKS 0
#else
#define RANKINE_PACKS 1
#endif

#if RANKINE_PACKS && defined(__AVX512F__)
#include <immintrin.h>
#endif

namespace rankine::kernels {

/// Rows that packs run along are padded to a multiple of this, whatever the processor.
KOKKOS_INLINE_FUNCTION constexpr int padded(int size) { return (size + 3) / 4 * 4; }

#if RANKINE_PACKS

using TwoLanes [[gnu::vector_size(16)]] = double;
using FourLanes [[gnu::vector_size(32)]] = double;
using EightLanes [[gnu::vector_size(64)]] = double;

template <class Lanes>
struct PackOf {
  static constexpr int width = sizeof(Lanes) / sizeof(double);

  struct Mask {
    decltype(Lanes{} < Lanes{}) lanes;

    int count() const {
#ifdef __AVX512F__
      if constexpr (width == 8)
        return __builtin_popcount(_mm512_test_epi64_mask(__m512i(lanes), __m512i(lanes)));
#endif
      auto sum = lanes[0];
      for (int k = 1; k < width; ++k) sum += lanes[k];
      return static_cast<int>(-sum);
    }
  };

  PackOf() = default;
  PackOf(double value) : lanes(value - Lanes{}) {}
  explicit PackOf(Lanes values) : lanes(values) {}

  /// Copies of the whole struct would go through memory, in halves.
  PackOf(const PackOf& other) : lanes(other.lanes) {}  // NOLINT(modernize-use-equals-default)
  PackOf& operator=(const PackOf& other) {             // NOLINT(modernize-use-equals-default)
    lanes = other.lanes;
    return *this;
  }

  struct [[gnu::packed, gnu::may_alias]] Unaligned {
    Lanes lanes;
  };
  static PackOf load(const double* from) {
    return PackOf(reinterpret_cast<const Unaligned*>(from)->lanes);
  }
  static PackOf load(const float* from) {
    Lanes values;
    RANKINE_UNROLL
    for (int k = 0; k < width; ++k) values[k] = from[k];
    return PackOf(values);
  }
  void store(double* to) const { reinterpret_cast<Unaligned*>(to)->lanes = lanes; }

  /// Adds `Count` lanes, from `first` on, to memory.
  template <int Count>
  void add_lanes(int first, double* to) const {
    if constexpr (Count == 1) {
      *to += lanes[first];
    } else {
      using Part = std::conditional_t<Count == 2, PackOf<TwoLanes>, PackOf<FourLanes>>;
      Part part;
      std::memcpy(&part.lanes, reinterpret_cast<const double*>(&lanes) + first, sizeof(Part));
      (Part::load(to) + part).store(to);
    }
  }

  /// 1 in that lane, if there is one, and else 0.
  static PackOf unit(int lane) {
    Lanes lanes{};
    RANKINE_UNROLL
    for (int k = 0; k < width; ++k) lanes[k] = k == lane ? 1 : 0;
    return PackOf(lanes);
  }

  double sum() const {
    double total = 0;
    if constexpr (width == 4) return (lanes[0] + lanes[2]) + (lanes[1] + lanes[3]);
    for (int k = 0; k < width; ++k) total += lanes[k];
    return total;
  }

  friend PackOf operator+(PackOf a, PackOf b) { return PackOf(a.lanes + b.lanes); }
  friend PackOf operator-(PackOf a, PackOf b) { return PackOf(a.lanes - b.lanes); }
  friend PackOf operator*(PackOf a, PackOf b) { return PackOf(a.lanes * b.lanes); }
  friend PackOf operator/(PackOf a, PackOf b) {
#ifdef __AVX512F__
    // The divider would bound the Roe flux. This is right to two units in the last place, for a
    // divisor that is finite and not zero.
    if constexpr (width == 8) {
      const Lanes guess = _mm512_maskz_rcp14_pd(0xff, b.lanes), miss = 1 - b.lanes * guess;
      const Lanes first = a.lanes * guess, square = miss * miss;
      return PackOf(first + first * (miss + square) * (1 + square));
    }
#endif
    return PackOf(a.lanes / b.lanes);
  }
  friend PackOf operator-(PackOf a) { return PackOf(-a.lanes); }
  PackOf& operator+=(PackOf b) { return *this = *this + b; }
  PackOf& operator-=(PackOf b) { return *this = *this - b; }
  friend Mask operator>(PackOf a, PackOf b) { return {a.lanes > b.lanes}; }

  friend PackOf value_of(PackOf a) { return a; }

  friend PackOf sqrt(PackOf a) {
#ifdef __AVX512F__
    if constexpr (width == 8) return PackOf(_mm512_maskz_sqrt_pd(0xff, a.lanes));
#endif
    for (int k = 0; k < width; ++k) a.lanes[k] = std::sqrt(a.lanes[k]);
    return a;
  }

  /// As choose() of physics/scalar.hpp, lane by lane.
  template <class Yes, class No>
  friend PackOf choose(Mask mask, const Yes& yes, const No& no) {
    const int count = mask.count();
    if (count == width) return yes();
    const PackOf other = no();
    return count == 0 ? other : PackOf(mask.lanes ? yes().lanes : other.lanes);
  }

  Lanes lanes;
};

#ifdef __AVX__
using Pack = PackOf<FourLanes>;
#else
using Pack = PackOf<TwoLanes>;
#endif

/// Takes the place of two packs, where the processor can.
#ifdef __AVX512F__
using WidePack = PackOf<EightLanes>;
#else
using WidePack = Pack;
#endif

template <class Lanes>
void load(const double* from, PackOf<Lanes>& to) {
  to = PackOf<Lanes>::load(from);
}

template <class Lanes>
void store(const PackOf<Lanes>& from, double* to) {
  from.store(to);
}

#endif

KOKKOS_INLINE_FUNCTION void load(const double* from, double& to) { to = *from; }
KOKKOS_INLINE_FUNCTION void store(double from, double* to) { *to = from; }

}  // namespace rankine::kernels
