// The MPI processes that share a piece of work.
#pragma once

#include "arrays.hpp"

namespace rankine::parallel {

/// All ranks must make each call, in the same order, and all get the same result to the last bit.
class Ranks {
 public:
  /// This process alone, which needs no MPI.
  Ranks() = default;
  /// All the processes of the program's Launch (see launch.hpp), or this one if it has none.
  static Ranks world();

  int rank() const { return rank_; }
  int size() const { return size_; }

  void sum(double* values, size_t count) const;
  void sum(const kernels::Vector& values) const;
  double sum(double value) const;
  double max(double value) const;
  bool any(bool value) const { return max(value ? 1 : 0) > 0; }

  // Of vectors that are spread over the ranks.
  double dot_product(const kernels::Vector& x, const kernels::Vector& y) const;
  double norm_1(const kernels::Vector& x) const;
  double norm_2(const kernels::Vector& x) const;

 private:
  int rank_ = 0, size_ = 1;
};

}  // namespace rankine::parallel
