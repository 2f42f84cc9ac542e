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
  double extent() const;
  Foot nearest(const Row& point) const;
  Foot project(int face, const Row& point) const;

 private:
  const basis::Lagrange& basis_;
  std::vector<Face> faces_;
};

}  // namespace rankine::tracking
