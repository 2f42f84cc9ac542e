// A mesh of straight tetrahedra that is cheap to edit: each vertex lists what it belongs to.
#pragma once

#include <optional>

#include "mesh/support.hpp"

namespace rankine::waves::space {

using Point = Eigen::Vector3d;
using Tensor = Eigen::Matrix3d;
using State = Eigen::Matrix<double, 5, 1>;  ///< (ρ, v, p)
using Edge = std::array<int, 2>;
using Tetrahedron = std::array<int, 4>;

constexpr int none = -1;

struct Vertex {
  /// Of one surface, or null where that has none, as at the apex of a cone.
  const Point* normal(int surface) const;

  Point x = Point::Zero();
  Tensor metric = Tensor::Identity();  ///< In which an edge should have length 1.
  State state = State::Zero();
  double given_size = 0;  ///< The length of the user's edges here.
  mesh::Support support = {};
  std::vector<std::pair<int, Point>> normals = {};  ///< By surface.
  bool astray = false;  ///< Whether it has yet to be put exactly on its surfaces.
  int origin = 0;       ///< A tetrahedron near it, in the mesh that this one is made from.
  std::vector<int> cells = {}, facets = {};
};

/// A face on a surface. The surfaces are the patches of the boundary, and after them the shocks.
/// Its normal points out of the domain, or to the back of the shock.
struct Facet {
  std::array<int, 3> vertex;
  int surface;
};

/// What an edit takes out, and what it puts in.
struct Change {
  std::vector<int> old_cells, old_facets;
  std::vector<Tetrahedron> cells;
  std::vector<Facet> facets;
};

template <size_t N>
bool holds(const std::array<int, N>& vertices, int vertex) {
  return std::find(vertices.begin(), vertices.end(), vertex) != vertices.end();
}

/// The vertices of a face, in the order that gives it an outward normal.
std::array<int, 3> face_of(const Tetrahedron& cell, int face);

/// What has been removed keeps its place until compact(): a cell or a facet with `none` for its
/// vertices, and a vertex with no cells.
class Tetrahedralization {
 public:
  /// Of the mesh's vertices, with the mean states of their cells still conserved.
  explicit Tetrahedralization(const mesh::Mesh& given);

  int vertex_count() const { return static_cast<int>(vertices.size()); }
  int cell_count() const { return static_cast<int>(cells.size()); }
  int patch_count() const { return static_cast<int>(shape_.patches->size()); }
  /// A shock never counts as flat.
  bool is_flat(int surface) const {
    return surface < patch_count() && shape_.patch(surface).surface.flat();
  }
  const Point& at(int vertex) const { return vertices[vertex].x; }
  double volume(const Tetrahedron& cell) const;
  /// With the area as its length.
  Point normal(const std::array<int, 3>& face) const;
  /// (coordinate, vertex): the gradients of the barycentric coordinates.
  Eigen::Matrix<double, 3, 4> slopes(const Tetrahedron& cell) const;

  /// Each once, with the lower vertex first.
  std::vector<Edge> edges() const;
  std::vector<int> neighbours(int vertex) const;
  /// The cell across a face, or `none`.
  int across(int cell, int face) const;
  /// The facet on a face, or `none`.
  int facet_on(const std::array<int, 3>& face) const;
  /// Those of the facets that hold both vertices, which may be the same, in rising order and with
  /// repeats.
  std::vector<int> surfaces(int a, int b) const;
  /// The far ends of the edges at a vertex along which surfaces meet or end.
  std::vector<int> creases(int vertex) const;

  /// Adds a vertex that belongs to no cell yet, at a part of the way along an edge.
  int add_between(const Edge& edge, double part);
  /// Moves a vertex onto the true boundary, if it is on the boundary, and renews its normals there.
  void put_on_boundary(Vertex& vertex) const;

  /// Joins `middle` to all that lies about an edge, in its place. A new vertex splits the edge, and
  /// one of the ring about it removes the edge.
  Change plan_fan(const Edge& edge, int middle) const;
  /// The same for one of the ring, if the surfaces allow it.
  std::optional<Change> plan_swap(const Edge& edge, int apex) const;
  /// Merges `remove` into `keep`, if the surfaces allow it.
  std::optional<Change> plan_collapse(int remove, int keep) const;
  /// The same, where that closes the gap between the border of a shock and an earlier shock. If
  /// `forced`, any vertex of a shock may go to any other that the boundary allows.
  std::optional<Change> plan_weld(int remove, int keep, bool forced) const;
  /// Whether a shock ends at a vertex with no other surface there.
  bool is_loose(int vertex) const;
  void apply(const Change& change);
  void compact();

  std::vector<Vertex> vertices;
  std::vector<Tetrahedron> cells;
  std::vector<Facet> facets;

 private:
  void find_support(Vertex& vertex, const std::vector<int>& surfaces, bool may_be_corner) const;
  bool may_leave(int remove, int keep) const;
  bool would_fold(int remove, int keep, bool welding) const;
  std::optional<Change> plan_merger(int remove, int keep, bool welding) const;

  mesh::Mesh shape_;  ///< Only its patches.
};

}  // namespace rankine::waves::space
