// What a plane solution does to each stretch of its walls. Solutions on different meshes can be
// compared by it.
#pragma once

#include <map>

#include "dg/physics.hpp"
#include "mesh/topology.hpp"

namespace rankine::adapt {

class WallTrace {
 public:
  /// With no wall, the axis or else the whole boundary serves.
  WallTrace(const dg::Model& model, const mesh::Mesh& mesh);

  /// The largest of the mean relative differences in the pressure, the shear and the heat flux.
  /// Stretches in a wake are left out.
  double distance_to(const WallTrace& other) const;

 private:
  struct Stretch {
    double length = 0;
    /// The integrals of the pressure, the shear along the wall, and the heat flux.
    Eigen::Array3d loads = Eigen::Array3d::Zero();
    bool in_wake = false;
  };
  void add_face(const dg::Model& model, const mesh::Mesh& mesh, mesh::Side side, double length);

  std::map<std::pair<int, int>, Stretch> stretches_;  ///< By patch, and place along it.
  double speed_ = 0, dynamic_pressure_ = 0;           ///< The largest of any cell.
};

}  // namespace rankine::adapt
