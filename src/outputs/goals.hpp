// How far the outputs are from the accuracy that was asked, and which cells keep them from it.
#pragma once

#include "outputs/estimate.hpp"

namespace rankine::outputs {

struct Standing {
  /// The largest error bar, over the magnitude of the force or of the heat load.
  double relative = 0;
  /// The same with the drag measured against itself, and with any doubt of the probes' pressures.
  /// Refinement steers by this.
  double steered = 0;
  double lasting = 0;     ///< The part of `relative` that no refinement would take away.
  double far_field = 0;   ///< The part of that which a wider domain would.
  Eigen::ArrayXd shares;  ///< By cell: its largest share of an error, on the scale of `steered`.

  /// An answer that meets the goal is better than any that does not.
  bool is_better(const Standing& other, double goal) const {
    const bool meets = relative <= goal;
    return meets == (other.relative <= goal) ? steered < other.steered : meets;
  }
};

/// Of the walls together, without any base in a wake.
Standing judge(const Request& request, const std::vector<Part>& parts, const Matrix& sums,
               const Estimate& estimate);

}  // namespace rankine::outputs
