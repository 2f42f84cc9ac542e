// A conforming mesh of curved simplices that carries a discontinuous field.
//
// Each cell holds its own copy of its nodes, so that an operation on the mesh touches only the
// cells involved. topology.hpp finds the neighbours and the shared nodes.
#pragma once

#include <algorithm>
#include <array>
#include <memory>
#include <string>
#include <vector>

#include "basis/lagrange.hpp"
#include "mesh/curve.hpp"
#include "mesh/surface.hpp"

namespace rankine::mesh {

constexpr int interior = -1;

/// Of the nodes and of the field, on tetrahedra.
constexpr int highest_degree_in_3d = 3;

/// Of Cell::damping. Between two cells with more than the light, the jump has a penalty too, which
/// is whole from the strong on.
constexpr double light_damping = 1, strong_damping = 4;

struct Cell {
  std::array<int, 4> vertex = {-1, -1, -1, -1};
  /// The boundary patch of each face.
  std::array<int, 4> patch = {interior, interior, interior, interior};
  Matrix nodes;                ///< (Lagrange node, coordinate)
  Matrix target;               ///< ∂x/∂ξ of the undistorted cell.
  Matrix field;                ///< (Lagrange node, component)
  double stiffness = 1;        ///< Scales what it costs to distort this cell.
  double crush_allowance = 1;  ///< How many times more it may be crushed before repair removes it.
  double damping = 0;  ///< The rate at which its field is drawn to its mean, in crossing times.
  double shock_damping = 0;  ///< More of it, for as long as a shock crosses a tetrahedron.
  bool in_layer = false;  ///< Whether it is of the thin layers on a wall, whose nodes never move.

  /// What its residual counts for. A damped cell is not meant to be accurate.
  double residual_weight() const { return std::max(0.1, 1 / (1 + 3 * damping)); }
};

/// In 3D, a smooth curve along which two patches meet.
struct Ridge {
  int other = 0;       ///< The patch with the higher number; the lower one holds the ridge.
  bool sharp = false;  ///< Whether the domain spans over 185° about it.
  Curve curve;
};

/// A smooth part of the boundary.
struct Patch {
  int group = 0;
  Curve curve;           ///< In 2D: from corner to corner, with the domain on its left.
  Surface surface = {};  ///< In 3D, as are the rest.
  std::vector<Ridge> ridges = {};
  std::vector<Vector3> tips = {};  ///< Vertices at which it has no one normal, as a cone's apex.
};

struct Mesh {
  int dimension = 2;
  int order = 1;         ///< q, of the nodes.
  int degree = 0;        ///< p, of the field.
  int vertex_limit = 0;  ///< Above every vertex number in use.
  std::vector<Cell> cells;
  std::shared_ptr<const std::vector<Patch>> patches;

  int size() const { return static_cast<int>(cells.size()); }
  int faces() const { return dimension + 1; }
  const Patch& patch(int index) const { return (*patches)[index]; }
  const basis::Lagrange& geometry_basis() const { return basis::lagrange(dimension, order); }
  const basis::Lagrange& field_basis() const { return basis::lagrange(dimension, degree); }
};

}  // namespace rankine::mesh
