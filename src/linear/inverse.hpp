#pragma once

#include <memory>

#include "linear/method.hpp"
#include "parallel/layout.hpp"
#include "sparse/block_matrix.hpp"

namespace rankine::linear {

/// The inverse of a sparse matrix with a symmetric pattern, or an approximation to it.
class Inverse {
 public:
  virtual ~Inverse() = default;

  /// Gives the matrix with all entries zero, to be filled in.
  virtual const kernels::BlockMatrix& clear() const = 0;
  /// Returns false if the matrix is singular.
  virtual bool factor() = 0;
  /// out = A⁻¹ in, or A⁻ᵀ in. The two may be the same vector.
  virtual void solve(const kernels::Vector& in, const kernels::Vector& out,
                     bool transposed) const = 0;
  /// out = A⁻¹ in, by iteration if solve() is an approximation.
  virtual void solve_closely(const kernels::Vector& in, const kernels::Vector& out) const {
    solve(in, out, false);
  }
};

/// SparseLu, or between ranks Schwarz's method if the method asks for it or the factors are
/// incomplete. See Elimination for the other arguments.
std::unique_ptr<Inverse> make_inverse(const parallel::Layout& groups,
                                      const parallel::Graph& coupled, Method method);

}  // namespace rankine::linear
