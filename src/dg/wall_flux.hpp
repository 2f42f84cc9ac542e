#pragma once

#include "basis/quadrature.hpp"
#include "dg/physics.hpp"
#include "mesh/topology.hpp"

namespace rankine::dg {

/// What a viscous gas does to a boundary face, at some points of it, for a unit area.
struct WallFlux {
  Matrix normal;         ///< (point, coordinate): out of the gas, with length 1.
  Matrix traction;       ///< (point, coordinate): the viscous force on the boundary.
  Eigen::VectorXd heat;  ///< Conducted into it.
  /// (point, coordinate and then heat): the part of those that comes from the penalty, because the
  /// solution misses the boundary's state. It is of the size of their error.
  Matrix penalty;

  /// (point, coordinate and then heat): the shear, which is the traction along the face, and the
  /// heat.
  Matrix loads() const;
};

/// The scheme's own fluxes. `points` are in the reference cell, and the model has a transport.
WallFlux measure_wall_flux(const Model& model, const mesh::Mesh& mesh, mesh::Side side,
                           const Matrix& points);

const basis::Quadrature& wall_rule(const mesh::Mesh& mesh);

/// (point, point of that rule): projects values on a face onto degree p − 1, but at least 1. That
/// keeps their integrals. Their highest mode is mostly the imprint of the thin cells' diagonals.
Matrix wall_projection(const mesh::Mesh& mesh, int face, const Matrix& points);

/// The loads() of the scheme's fluxes, so projected.
Matrix project_wall_loads(const Model& model, const mesh::Mesh& mesh, mesh::Side side,
                          const Matrix& points);

}  // namespace rankine::dg
