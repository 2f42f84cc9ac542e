#pragma once

#include "dg/physics.hpp"
#include "mesh/topology.hpp"

namespace rankine::tracking {

/// The no-slip faces of a mesh. It keeps their shapes, so the mesh may be cut further.
class NoSlipWalls {
 public:
  struct Face {
    mesh::Side side;
    int group;
    std::vector<int> vertices;
    Matrix nodes, corners;
    Row centre;
    double radius;  ///< Of a ball about the centre that holds it.
  };

  /// The point of the walls that is nearest to another.
  struct Foot {
    int face = -1;
    Row weights;  ///< On the face's vertices.
    Row position;
    double distance = HUGE_VAL;
  };

  /// Faces in a damped wake count only `with_wake`.
  NoSlipWalls(const dg::Model& model, const mesh::Mesh& mesh, bool with_wake = false);

  const std::vector<Face>& faces() const { return faces_; }
  /// The diagonal of their bounding box.
  double extent() const { return extent_; }
  /// Faces at a leading edge are halved down to this. What lies under it shifts the origin of the
  /// layer by a part of it.
  double least_face() const { return 2e-3 * extent_; }
  /// Whether a point is near an edge or a corner of a plane wall, where the
  /// fluxes have no bound.
  bool is_singular(const Row& point) const;
  Foot nearest(const Row& point) const;
  Foot project(int face, const Row& point) const;

 private:
  const basis::Lagrange& basis_;
  std::vector<Face> faces_;
  double extent_ = 0;
  std::vector<std::pair<Row, double>> singular_;  ///< Points, with their reach.
};

}  // namespace rankine::tracking
