#pragma once

#include "waves/capture.hpp"
#include "waves/graph.hpp"

namespace rankine::waves {

/// A quadratic mesh with faces on the waves, and the captured solution as a field of degree 1, in
/// which each cell has the states of its own side. It has the sizes of the
/// `given` mesh, but is finer at sharp edges and along curved lines, and coarser in uniform flow.
mesh::Mesh cut_along(const dg::Model& model, const mesh::Mesh& given, const Captured& captured,
                     const Graph& graph);

}  // namespace rankine::waves
