// Finds the faces that lie on discontinuities.
#pragma once

#include "dg/physics.hpp"
#include "mesh/topology.hpp"

namespace rankine::tracking {

/// Both sides' states at the quadrature points of an interior face, one to a row.
struct Traces {
  Matrix near, far;
  Matrix normal;  ///< With the point's share of the area as length.
};

Traces sample_traces(const mesh::Mesh& mesh, mesh::Side side, mesh::Side other);

enum class JumpKind {
  none,       ///< It is weak, or does not meet the Rankine-Hugoniot condition.
  shock,      ///< Or any other discontinuity, if the law is no gas.
  slip_line,  ///< Or a contact.
  expansion,  ///< A shock that faces the wrong way.
};

/// How the solution differs across an interior face.
struct Jump {
  /// The mean of |[u]| / |u|, with |u| the mean of the two sides' magnitudes.
  double strength = 0;
  /// |[F·n]| over the largest that such a jump could give. It is 0 where the Rankine-Hugoniot
  /// condition holds.
  double imbalance = 0;
  JumpKind kind = JumpKind::none;
};

Jump measure_jump(const dg::Physics& physics, const mesh::Mesh& mesh, mesh::Side side,
                  mesh::Side other);

/// One side of each face that carries a shock or a contact. A `viscous` gas has no contacts.
std::vector<mesh::Side> tracked_faces(const dg::Physics& physics, const mesh::Mesh& mesh,
                                      bool viscous = false);

/// The largest ratio of pressures across a tracked shock.
double strongest_shock(const dg::Physics& physics, const mesh::Mesh& mesh);

/// By cell: whether none of its vertices lies on a face with a jump, tracked or not, or in gas that
/// is nearly still. There r_u is nearly singular, and r = 0 needs the nodes too.
std::vector<bool> cells_in_smooth_flow(const dg::Physics& physics, const mesh::Mesh& mesh);

}  // namespace rankine::tracking
