// The reference simplex in 0 to 3 dimensions: vertex 0 at the origin, vertex v at unit vector v
// − 1. Face f lies opposite vertex f.
#pragma once

#include <Eigen/Core>
#include <array>
#include <vector>

namespace rankine {

/// Points, nodes and nodal values are stored one to a row.
using Matrix = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;
using Row = Eigen::RowVectorXd;

}  // namespace rankine

namespace rankine::basis {

/// The volume of the reference simplex, 1 / dimension!.
double reference_volume(int dimension);

Matrix reference_vertices(int dimension);

/// The vertices of a face, ordered so that its tangents give the outward normal.
std::vector<int> face_vertices(int dimension, int face);

/// The pairs of vertices. In 2D, edge k is face k.
std::vector<std::array<int, 2>> edges(int dimension);

/// Barycentric coordinates (point, vertex) of reference points.
Matrix barycentric(const Matrix& points);

/// Carries points of the reference simplex of one dimension less onto a face.
Matrix points_on_face(int dimension, int face, const Matrix& points);

/// The 2^dimension simplices that halving every edge gives. Each vertex of a child is the midpoint
/// of a pair of the parent's vertices. The children keep the parent's orientation.
std::vector<std::vector<std::array<int, 2>>> children(int dimension);

/// The reference coordinates of one child's vertices.
Matrix child_vertices(int dimension, const std::vector<std::array<int, 2>>& child);

}  // namespace rankine::basis
