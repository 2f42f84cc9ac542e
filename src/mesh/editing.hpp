// Local changes to the connectivity of a mesh. Each carries the field along, keeps the
// boundary on its curves and the corners in place, and is refused if a cell would be invalid.
#pragma once

#include <optional>

#include "mesh/topology.hpp"

namespace rankine::mesh {

/// Cells to take out, and those that fill the hole.
struct Edit {
  std::vector<int> removed;
  std::vector<Cell> added;
};

/// Cell numbers change, so neighbours must be found anew.
void apply(Mesh& mesh, const Edit& edit);

/// The edit, if all of its new cells are valid.
std::optional<Edit> if_valid(const Mesh& mesh, Edit edit);

/// Merges the vertex `remove` into its neighbour `keep`.
std::optional<Edit> plan_collapse(const Mesh& mesh, int remove, int keep);

/// In 1D: removes the cell of `side`, and stretches the one across that face over its place.
std::optional<Edit> plan_absorption(const Mesh& mesh, Side side, Side other);

/// In 2D: replaces an interior face by the other diagonal of its two cells.
std::optional<Edit> plan_flip(const Mesh& mesh, const Neighbours& neighbours, Side side);

/// In 3D: removes the edge from a to b, and fills its cells with a fan from their vertex `apex`.
std::optional<Edit> plan_fan(const Mesh& mesh, int a, int b, int apex);

/// Halves the edge from a to b, and the cells around it. The field is carried exactly.
std::optional<Edit> plan_split(const Mesh& mesh, int a, int b);

/// The same, but the cells keep their maps exactly, and so stay valid however thin they are.
Edit plan_cut(const Mesh& mesh, int a, int b);

/// Cuts every cell into 2^dimension.
void refine_uniformly(Mesh& mesh);

/// Halves each cell the given number of times, and others as conformity needs. A cell is halved
/// across its longest edge.
void refine(Mesh& mesh, const std::vector<int>& bisections);

/// ∂x/∂ξ of a regular triangle or tetrahedron of the given target size.
Matrix equilateral_target(int dimension, double size);

}  // namespace rankine::mesh
