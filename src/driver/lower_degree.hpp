#pragma once

#include "driver/solve.hpp"

namespace rankine::driver {

struct OtherDegree {
  mesh::Mesh mesh;
  /// A quantity's error in the first solution, over its difference from this one: about the ratio
  /// of their error estimates.
  double ratio;
  double shared_error = 0;  ///< Relative, of the loads on the walls: what both degrees have alike.
};

/// The solution of the next lower degree on the same cells, or of degree 1 for one of degree 0.
OtherDegree solve_at_other_degree(const dg::Model& model, const tracking::Settings& settings,
                                  const Result& result);

}  // namespace rankine::driver
