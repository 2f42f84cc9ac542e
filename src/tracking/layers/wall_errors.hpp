#pragma once

#include "tracking/layers/no_slip_walls.hpp"

namespace rankine::tracking {

/// Estimates of the relative error in the shear and the heat flux, from one solution.
struct WallErrors {
  WallErrors(const dg::Model& model, const mesh::Mesh& mesh, const NoSlipWalls& walls);

  /// By face: how far the solution misses the wall's state, as the flux that the penalty makes of
  /// it.
  std::vector<double> across;
  /// The same: by how much the fluxes jump to those of the next faces, beyond what that explains.
  std::vector<double> along;
  double mean = 0, largest = 0;  ///< Of both, over the walls. Faces at a singular point count as 0.

  /// Most of the miss is in the highest mode, which results leave out.
  double of(size_t face) const { return std::max(across[face] / 3, along[face]); }
};

}  // namespace rankine::tracking
