#pragma once

#include <memory>
#include <vector>

#include "arrays.hpp"
#include "linear/block_lu.hpp"

namespace rankine::linear {

/// The LU factorization of a sparse matrix with a symmetric pattern. It orders the unknowns for
/// little fill, packs them into dense blocks, and gives BlockLu a pattern that holds all the fill.
class SparseLu {
 public:
  /// Unknowns come in consecutive groups of `group_size`; coupled[g] lists the groups that share
  /// entries with group g. A group stays within one block.
  SparseLu(int group_size, const std::vector<std::vector<int>>& coupled);

  void clear();
  /// An entry of the pattern. Those of the same two groups follow it at `row_stride()` and at 1.
  double* entry(int row, int column);
  int row_stride() const { return pattern_.block_size; }

  /// Returns false if the matrix is singular.
  bool factor();
  /// out = A⁻¹ in, or A⁻ᵀ in. The two may be the same vector.
  void solve(const kernels::Vector& in, const kernels::Vector& out, bool transposed = false) const;

 private:
  std::vector<int> position_;  ///< Of each unknown, in the packed order.
  BlockPattern pattern_;
  std::vector<double> values_;
  std::unique_ptr<BlockLu> factors_;
  mutable std::vector<double> packed_;
  kernels::Vector::HostMirror staging_;
};

}  // namespace rankine::linear
