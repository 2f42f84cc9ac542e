#pragma once

#include "linear/front_plan.hpp"

namespace rankine::linear {

/// The device's side of a multifrontal Cholesky factorization, which kernels::factor() fills.
struct Cholesky {
  Cholesky(FrontTree& tree, const parallel::Ranks& ranks, Grain grain = Grain::native());

  /// out = A⁻¹ in. The two may be the same vector.
  void solve(const kernels::Vector& in, const kernels::Vector& out) const {
    kernels::solve(fronts, schedule, {in}, {out});
  }

  kernels::Fronts fronts;
  kernels::FrontSchedule schedule;
  kernels::Array<int> singular;
};

}  // namespace rankine::linear
