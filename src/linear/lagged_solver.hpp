#pragma once

#include <optional>

#include "dg/linearization.hpp"
#include "linear/gmres.hpp"

namespace rankine::linear {

/// GMRES on the present KKT system, with the inverse of an earlier one as its preconditioner. On
/// tetrahedra it takes 10 to 25 iterations, where new factors cost as much as 50 to 100.
class LaggedSolver {
 public:
  LaggedSolver(const dg::Linearization& linearization, Product earlier_inverse);

  /// Empty if the earlier system is too far off.
  std::optional<KrylovReport> solve(const kernels::Vector& right_side,
                                    const kernels::Vector& solution);

 private:
  /// Multiplies each of the two block rows by a power of its size.
  void rescale(const kernels::Vector& in, double power, const kernels::Vector& out) const;

  const dg::Linearization& linearization_;
  Product inverse_;
  kernels::Vector residual_, image_;
  /// Of the first residual's two block rows, which have no common unit.
  std::array<double, 2> sizes_{};
  Gmres gmres_;
};

}  // namespace rankine::linear
