// The shaping of tetrahedra, of order 3 at most. An edge belongs to many cells, which need not have
// a face on the boundary that holds it, so these work on groups of cells.
#pragma once

#include <map>

#include "mesh/editing.hpp"

namespace rankine::mesh {

using NodePositions = std::map<NodeKey, Vector3>;

/// Moves those nodes of a cell that are listed. Others inside a face follow its edges.
void move_nodes(const Mesh& mesh, Cell& cell, const NodePositions& positions);

/// Puts the nodes between the vertices onto curved boundaries, and the `given` ones where that has
/// them. With a `vertex`, the cells are those around it, and only edges and faces at it change.
void fit_tetrahedra(const Mesh& mesh, std::vector<Cell>& cells, int vertex = -1,
                    const NodePositions& given = {});

/// plan_collapse() of editing.hpp.
std::optional<Edit> collapse_tetrahedra(const Mesh& mesh, int remove, int keep);

/// A cell with two faces on one smooth patch is flat along the edge between them. Removes those
/// whose evenness is under `least`, so that their other two faces become the boundary.
void peel_flat_tetrahedra(Mesh& mesh, double least);

/// Bends the edges of a cell, and moves its inner vertices, until min det J / max det J is `goal`,
/// or as near as their other cells allow. Edges of which both ends are in `last` bend only if that
/// is needed.
void even_out_tetrahedron(Mesh& mesh, int cell, double goal, const std::vector<int>& last);

}  // namespace rankine::mesh
