// A guess of the boundary layer under an inviscid flow. It sizes the cells, and starts the solve.
#pragma once

#include <map>

#include "tracking/layers/no_slip_walls.hpp"

namespace rankine::tracking {

/// Thwaites's method, by upwind finite volumes on the faces. An "age" is the square of the momentum
/// thickness over the kinematic viscosity.
struct LayerGrowth {
  LayerGrowth(const dg::Physics& physics, const mesh::Mesh& mesh, const NoSlipWalls& walls);

  /// The layer's greatest on a face.
  double thickness_on(const dg::Model& model, const NoSlipWalls::Face& face) const;

  std::map<int, double> age;  ///< By vertex of the walls.
  std::map<int, Row> outer;   ///< The same: the primitive state of the inviscid flow.
  /// By face: the part of its age that the gas gains on it. That is 1 behind a leading edge, and 0
  /// at a stagnation point.
  std::vector<double> gain;
};

/// A profile between those of a plate and of a stagnation point, with Crocco's relation for the
/// temperature. ζ is the distance from the wall, weighted by the density, over the momentum
/// thickness.
class LayerProfile {
 public:
  /// `outer` is primitive, and `wall` holds the data of the condition there.
  LayerProfile(const dg::Gas& gas, const kernels::Transport& transport, Row outer,
               kernels::Contact contact, Row wall, double age);

  /// The primitive state at a distance from the wall.
  Row state_at(double distance) const;
  double thickness() const;
  /// The distances at which to cut, up to that thickness. They follow both the velocity and the
  /// density, and their number is in proportion to `fineness`.
  std::vector<double> levels(double fineness) const;

 private:
  double temperature(double speed) const;
  /// Calls visit(ζ, distance) outward from the wall, while it returns true.
  template <class Visit>
  void walk(const Visit& visit) const;

  kernels::GasLayout layout_;
  Row outer_, wall_;
  double outer_theta_, recovery_theta_, wall_theta_, momentum_thickness_;
};

}  // namespace rankine::tracking
