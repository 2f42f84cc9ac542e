#pragma once

#include "dg/discretization.hpp"
#include "sparse/cell_factors.hpp"

namespace rankine::linear {

/// The factors of sparse/cell_factors.hpp, for a rank's own cells.
class CellLu {
 public:
  explicit CellLu(const dg::Discretization& discretization);

  /// Returns the matrix of the diagonal blocks, set to 0 for the caller to add to.
  const kernels::BlockMatrix& clear() const;
  void add_couplings(int first, const kernels::Elements& elements,
                     const kernels::Blocks& blocks) const {
    kernels::set_couplings(elements, first, blocks, factors_);
  }
  /// `strengths` has the size of each coupling beside its diagonal block, as (cell, face). They
  /// decide the order. The diagonal blocks count `emphasis` times. Returns false if the factors are
  /// singular.
  bool factor(const std::vector<double>& strengths, double emphasis);
  /// out = A in, or Aᵀ in, to single precision and without the couplings to other ranks.
  void multiply(const kernels::Vector& in, const kernels::Vector& out, bool transposed) const {
    kernels::multiply(factors_, transposed, in, out);
  }
  /// out ≈ A⁻¹ in, or A⁻ᵀ in. The two may be the same vector.
  void solve(const kernels::Vector& in, const kernels::Vector& out, bool transposed) const;

 private:
  int faces_;
  std::vector<int> neighbours_, mirrors_, level_begin_;
  kernels::BlockMatrix diagonal_;
  kernels::CellFactors factors_;
};

}  // namespace rankine::linear
