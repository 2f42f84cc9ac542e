// A mesh of straight triangles or tetrahedra that is cheap to edit: flat arrays of vertices, cells
// and tagged faces, each of which knows what it touches.
#pragma once

#include "mesh/support.hpp"
#include "remeshing/tensors.hpp"

namespace rankine::remeshing {

constexpr int none = -1;

template <int D>
using State = Eigen::Matrix<double, D + 2, 1>;  ///< (ρ, v, p)
template <int D>
using Corners = std::array<int, D + 1>;
template <int D>
using Face = std::array<int, D>;
using Edge = std::array<int, 2>;

/// Where on the true geometry a vertex lies.
template <int D>
struct Site;
template <>
struct Site<2> {
  int line = none;  ///< The surface that it may slide along, or one of those that it ends.
  double arc = 0;   ///< Its place on that line.
};
template <>
struct Site<3> {
  mesh::Support support;
};

/// What binds a vertex to its surfaces.
template <int D>
struct Anchor : Site<D> {
  /// Of one surface, or null where that has none, as at the apex of a cone.
  const Point<D>* normal(int surface) const {
    for (const auto& [own, direction] : normals) {
      if (own == surface) return &direction;
    }
    return nullptr;
  }

  std::vector<std::pair<int, Point<D>>> normals;  ///< By surface.
  bool fixed = false;                             ///< A corner or a junction.
  bool curved = false;                            ///< Whether it lies on a curved boundary.
  bool astray = false;                            ///< Whether it has yet to be put exactly on that.
};

template <int D>
struct Vertex : Anchor<D> {
  Point<D> x = Point<D>::Zero();
  Tensor<D> metric = Tensor<D>::Identity();  ///< In which an edge should have length 1.
  State<D> state = State<D>::Ones();
  double given_size = 1;  ///< The length of the user's edges here.
  int origin = 0;         ///< A cell near it, in the mesh that this one is made from.
  std::vector<int> cells, facets;
};

/// Upright. Face k lies opposite vertex k.
template <int D>
struct Cell {
  Corners<D> vertex;
  Corners<D> neighbour, surface;  ///< By face, or `none`.

  bool removed() const { return vertex[0] == none; }
  /// The place of a vertex in it, or `none`.
  int find(int v) const {
    for (int k = 0; k <= D; ++k) {
      if (vertex[k] == v) return k;
    }
    return none;
  }
  /// The ends of a triangle's face, counter-clockwise.
  int from(int face) const { return vertex[(face + 1) % 3]; }
  int to(int face) const { return vertex[(face + 2) % 3]; }
};

/// A face on a surface. The surfaces are the patches of the boundary, and after them the waves.
/// On the boundary its normal points out of the domain.
template <int D>
struct Facet {
  Face<D> vertex;
  int surface;
};

/// What an edit takes out, and what it puts in.
template <int D>
struct Change {
  std::vector<int> old_cells, old_facets;
  std::vector<Corners<D>> cells;
  std::vector<Facet<D>> facets;
};

template <class List>
bool holds(const List& vertices, int vertex) {
  for (const int own : vertices) {  // NOLINT(readability-use-anyofallof): this is inlined better
    if (own == vertex) return true;
  }
  return false;
}

/// The vertices of a face, in the order that gives it an outward normal.
inline Face<2> face_of(const Corners<2>& cell, int face) {
  return {cell[(face + 1) % 3], cell[(face + 2) % 3]};
}
inline Face<3> face_of(const Corners<3>& cell, int face) {
  constexpr int corner[4][3] = {{1, 2, 3}, {0, 3, 2}, {0, 1, 3}, {0, 2, 1}};
  return {cell[corner[face][0]], cell[corner[face][1]], cell[corner[face][2]]};
}

/// What has been removed keeps its place until compact(): a cell or a facet with `none` for its
/// vertices, and a vertex with no cells. A subclass knows the true shape of the surfaces.
template <int D>
class Simplices {
 public:
  int vertex_count() const { return static_cast<int>(vertices.size()); }
  int cell_count() const { return static_cast<int>(cells.size()); }
  int patch_count() const { return patches_; }
  bool is_boundary(int surface) const { return surface != none && surface < patches_; }
  const Point<D>& at(int vertex) const { return vertices[vertex].x; }

  double volume(const Corners<D>& cell) const {
    Tensor<D> edges;
    for (int k = 0; k < D; ++k) edges.col(k) = at(cell[k + 1]) - at(cell[0]);
    return edges.determinant() / (D == 2 ? 2 : 6);
  }
  /// With the area as its length.
  Point<D> normal(const Face<D>& face) const;
  /// (coordinate, vertex): the gradients of the barycentric coordinates.
  Eigen::Matrix<double, D, D + 1> slopes(const Corners<D>& cell) const;

  /// Each once, with the lower vertex first. If `chosen` is given, those that have a chosen vertex,
  /// with that first.
  std::vector<Edge> edges(const std::function<bool(int)>& chosen = {}) const;
  std::vector<int> neighbours(int vertex) const;
  /// The facet on a face, or `none`.
  int facet_on(const Face<D>& face) const;
  /// Those of the facets that hold both vertices, which may be the same, in rising order and with
  /// repeats.
  std::vector<int> surfaces(int a, int b) const;
  /// Whether surfaces meet or end along an edge. In a plane, any edge on a surface is a crease.
  bool is_crease(const Edge& edge) const;
  /// The far ends of the creases at a vertex.
  std::vector<int> creases(int vertex) const;

  /// A vertex on no surface, with the weighted mean of the places and the data of some others.
  Vertex<D> blend(const Corners<D>& of, const Eigen::Matrix<double, D + 1, 1>& weights) const;
  /// Adds a vertex that belongs to no cell yet, at a part of the way along an edge. It is bound to
  /// the edge's surfaces, but not moved onto them.
  int add_between(const Edge& edge, double part);
  /// Moves a vertex onto all of its surfaces, and renews its normals.
  virtual void put_on_surfaces(Vertex<D>& vertex) const = 0;

  void apply(const Change<D>& change);
  void compact();

  std::vector<Vertex<D>> vertices;
  std::vector<Cell<D>> cells;
  std::vector<Facet<D>> facets;

 protected:
  /// The places of the mesh's vertices, its cells in their order, and its boundary.
  explicit Simplices(const mesh::Mesh& given);
  Simplices(const Simplices&) = default;
  Simplices(Simplices&&) noexcept = default;
  Simplices& operator=(const Simplices&) = default;
  Simplices& operator=(Simplices&&) noexcept = default;
  ~Simplices() = default;

  /// Gives a new vertex, at a part of the way along an edge, its anchor.
  virtual void bind(const Edge& edge, double part, Vertex<D>& vertex) const = 0;

 private:
  void link(int cell, int face);

  int patches_;
};

}  // namespace rankine::remeshing
