// Edits that fill a cavity anew. These only plan: the caller judges the new cells, and applies
// them. An edit that the surfaces do not allow has no plan.
#pragma once

#include <optional>

#include "remeshing/simplices.hpp"

namespace rankine::remeshing {

/// Joins `middle` to all that lies about an edge, in its place. A new vertex splits the edge.
template <int D>
Change<D> plan_fan(const Simplices<D>& mesh, const Edge& edge, int middle);

/// Removes an edge of tetrahedra by a fan from one of the ring about it.
std::optional<Change<3>> plan_swap(const Simplices<3>& mesh, const Edge& edge, int apex);

/// Joins a vertex that lies in a cell to its faces.
template <int D>
Change<D> plan_star(const Simplices<D>& mesh, int cell, int vertex);

/// Replaces a face by an edge between the apexes of its two cells. In a plane, that is a flip.
template <int D>
std::optional<Change<D>> plan_piercing(const Simplices<D>& mesh, int cell, int face);

/// Merges `remove` into `keep`. The new cells are upright.
template <int D>
std::optional<Change<D>> plan_collapse(const Simplices<D>& mesh, int remove, int keep);

/// The same, where that closes the gap between the border of a wave and an earlier wave. If
/// `forced`, any vertex of a wave may go to any other that the boundary allows.
template <int D>
std::optional<Change<D>> plan_weld(const Simplices<D>& mesh, int remove, int keep, bool forced);

/// Whether a wave ends at a vertex with no other surface there.
template <int D>
bool is_loose(const Simplices<D>& mesh, int vertex);

}  // namespace rankine::remeshing
