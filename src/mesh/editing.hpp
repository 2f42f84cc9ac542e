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

/// Merges the vertex `remove` into its neighbour `keep`.
std::optional<Edit> plan_collapse(const Mesh& mesh, int remove, int keep);

/// In 1D: removes the cell of `side`, and stretches the one across that face over its place.
std::optional<Edit> plan_absorption(const Mesh& mesh, Side side, Side other);

/// Replaces an interior face by the other diagonal of its two cells.
std::optional<Edit> plan_flip(const Mesh& mesh, const Neighbours& neighbours, Side side);

/// Halves a face and the one or two cells on it. The field is carried exactly.
std::optional<Edit> plan_split(const Mesh& mesh, const Neighbours& neighbours, Side side);

/// Cuts every cell into 2^dimension, in 1D or 2D.
void refine_uniformly(Mesh& mesh);

/// Halves each cell the given number of times, and others as conformity needs. A triangle is halved
/// across its longest face.
void refine(Mesh& mesh, const std::vector<int>& bisections);

/// ∂x/∂ξ of an equilateral triangle of the given target size.
Matrix equilateral_target(double size);

}  // namespace rankine::mesh
