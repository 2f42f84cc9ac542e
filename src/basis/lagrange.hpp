#pragma once

#include "basis/simplex.hpp"

namespace rankine::basis {

/// A node's barycentric coordinates times the degree.
using LatticeIndex = std::array<int, 4>;

/// The Lagrange basis on equally spaced nodes. On a face, only that face's nodes contribute, which
/// keeps the coupling between elements small. Degree 0 has one node, which belongs to every face.
class Lagrange {
 public:
  Lagrange(int dimension, int degree);

  int dimension() const { return dimension_; }
  int degree() const { return degree_; }
  int size() const { return static_cast<int>(indices_.size()); }
  const std::vector<LatticeIndex>& indices() const { return indices_; }
  const Matrix& nodes() const { return nodes_; }

  int find(const LatticeIndex& index) const;
  /// By node: what its number was, before vertex from[v] became vertex v.
  std::vector<int> reordered(const std::array<int, 4>& from) const;
  int vertex_node(int vertex) const { return vertex_nodes_[vertex]; }
  /// The nodes of a face, in the order of the basis of one dimension less.
  const std::vector<int>& face_nodes(int face) const { return face_nodes_[face]; }

  /// (point, node)
  Matrix values(const Matrix& points) const { return evaluate(points, -1); }
  /// (point, node): the derivative along one reference axis.
  Matrix derivatives(const Matrix& points, int axis) const { return evaluate(points, axis); }

 private:
  Matrix evaluate(const Matrix& points, int axis) const;

  int dimension_, degree_;
  std::vector<LatticeIndex> indices_;
  Matrix nodes_;
  std::vector<int> vertex_nodes_;
  std::vector<std::vector<int>> face_nodes_;
};

const Lagrange& lagrange(int dimension, int degree);

/// (node, mode): nodal values of polynomials that are orthonormal in the mean over the simplex.
/// They rise in degree, so the first of them span each lower degree.
const Matrix& orthonormal_modes(int dimension, int degree);

/// (bound, node): turns nodal values into the Bernstein coefficients on each child simplex. The
/// polynomial lies within their convex hull.
const Matrix& bernstein_bounds(int dimension, int degree);

}  // namespace rankine::basis
