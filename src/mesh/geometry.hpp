// Measures of curved cells, and the search for a point.
#pragma once

#include "mesh/topology.hpp"

namespace rankine::mesh {

/// (vertex, coordinate)
Matrix corners(const Mesh& mesh, const Cell& cell);

Row vertex_position(const Mesh& mesh, int vertex);
int nearest_vertex(const Mesh& mesh, const Row& point);

/// The least coordinates of the nodes, and under them the greatest.
Matrix bounding_box(const Mesh& mesh);

/// ∂x/∂ξ of the straight cell with the same vertices.
Matrix affine_jacobian(const Mesh& mesh, const Cell& cell);

/// The nodes along a face, in its own order.
Matrix face_nodes(const Mesh& mesh, const Cell& cell, int face);

/// det ∂x/∂ξ at reference points.
Eigen::VectorXd determinants(const Mesh& mesh, const Cell& cell, const Matrix& points);

/// Bounds on det ∂x/∂ξ over the whole cell.
struct DeterminantRange {
  double low, high;
};
DeterminantRange determinant_range(const Mesh& mesh, const Cell& cell);

inline bool is_valid(const Mesh& mesh, const Cell& cell) {
  return determinant_range(mesh, cell).low > 0;
}

/// min det J / max det J.
inline double evenness(const Mesh& mesh, const Cell& cell) {
  const DeterminantRange range = determinant_range(mesh, cell);
  return range.high > 0 ? range.low / range.high : -HUGE_VAL;
}

double volume(const Mesh& mesh, const Cell& cell);

/// The edge of a cube that has the volume of the undistorted cell.
double target_size(const Cell& cell);

/// About the least cross-section of the undistorted cell.
double least_section(const Cell& cell);

/// The distance between two of the cell's vertices.
double edge_length(const Mesh& mesh, const Cell& cell, const std::array<int, 2>& edge);

/// h0: the edge of a cube that has the mean volume of the undistorted cells.
double mean_size(const Mesh& mesh);

/// The cell's mean of its field.
Row mean_field(const Mesh& mesh, const Cell& cell);

/// How far a face strays from the true boundary between its nodes, over its length. It is 0 inside.
double boundary_gap(const Mesh& mesh, const Cell& cell, int face);

/// Whether a vertex of the cell is at a corner or ridge about which the domain spans over 185°.
bool touches_sharp_edge(const Mesh& mesh, int cell);

/// Quadrature on one face.
struct FaceSamples {
  Matrix reference;  ///< (point, axis), in the cell.
  Matrix position;   ///< (point, coordinate)
  Matrix normal;  ///< (point, coordinate): outward, with the point's share of the area as length.
};
FaceSamples sample_face(const Mesh& mesh, Side side, int degree);

struct Location {
  int cell = -1;
  Row reference;
  double distance = 0;  ///< From the point sought; zero inside the cell.
};

/// The place in one cell that is at `point`, or near the closest to it.
Location locate_in_cell(const Mesh& mesh, int cell, const Row& point);

/// The place in the mesh that is at `point`, or near the closest to it.
Location locate(const Mesh& mesh, const Row& point);

Row field_at(const Mesh& mesh, const Location& location);

}  // namespace rankine::mesh
