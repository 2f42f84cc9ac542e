// The median dual of a mesh of straight simplices: a volume about each vertex.
#pragma once

#include <vector>

#include "dg/physics.hpp"
#include "waves/finite_volumes/hll_flux.hpp"

namespace rankine::waves::finite_volumes {

template <int D>
struct Grid {
  struct Facet {
    std::array<int, D> vertex;
    Point<D> normal;  ///< Outward, with the area as its length.
    int group;
  };

  std::vector<Point<D>> vertices;
  std::vector<std::array<int, D + 1>> cells;
  std::vector<Facet> boundary;
};

/// Normals are weighted by the model's area A, if it has one.
template <int D>
struct DualMesh {
  /// Between the volumes of a pair of vertices.
  struct Face {
    Point<D> offset;  ///< From the first to the second.
    /// What the change from the first to the second adds to the mean gradient about each.
    std::array<Point<D>, 2> slope;
    FaceNormal<D> normal;
  };
  /// A part of the boundary of a vertex's volume.
  struct Opening {
    int vertex;
    Point<D> normal;
    kernels::BoundaryKind kind;
    Row data;
  };

  DualMesh(const dg::Model& model, const Grid<D>& mesh);

  std::vector<std::array<int, 2>> pairs;  ///< By face, the lower vertex first.
  std::vector<Face> faces;
  std::vector<Opening> openings;
  std::vector<Point<D>> area_slope;  ///< By vertex: ∫ ∇A in space, as the sum of its normals.
  std::vector<int> on_axis;          ///< A vertex for each of its facets that has no area.
};

}  // namespace rankine::waves::finite_volumes
