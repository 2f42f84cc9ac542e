// Changes to the shape and the degrees of cells that leave the connectivity alone.
#pragma once

#include "mesh/topology.hpp"

namespace rankine::mesh {

/// Moves one vertex of a cell, and each other node in proportion to its weight on that vertex.
void move_vertex(const Mesh& mesh, Cell& cell, int local_vertex, const Row& position);

/// Makes vertex from[v] of a cell its vertex v.
void reorder_vertices(const Mesh& mesh, Cell& cell, const std::array<int, 4>& from);

/// Gives a face of a triangle new nodes between the same ends. The nodes inside follow by a
/// polynomial blend, which keeps the map smooth and so the order of accuracy.
void bend_face(const Mesh& mesh, Cell& cell, int face, const Matrix& nodes);

/// Spaces the nodes of each face of a triangle on a curved patch equally along the curve.
void fit_to_boundary(const Mesh& mesh, Cell& cell);

/// Puts the inner nodes of a triangle where a blend of its faces gives them.
void smooth_inside(const Mesh& mesh, Cell& cell);

/// Moves the nodes of a triangle's interior faces the fraction `amount` of the way to straight, on
/// both sides. Faces for which keep[face] is set stay.
void straighten(Mesh& mesh, const Neighbours& neighbours, int cell, double amount,
                const std::array<bool, 4>& keep = {});

/// Changes q by interpolation, and curves the boundary from the geometry anew.
void set_order(Mesh& mesh, int order);

/// Changes p: exactly when it rises, and by projection when it falls.
void set_degree(Mesh& mesh, int degree);

/// Takes the present straight-sided cells as undistorted.
void reset_targets(Mesh& mesh);

}  // namespace rankine::mesh
