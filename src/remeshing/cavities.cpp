#include "remeshing/cavities.hpp"

#include <algorithm>

namespace rankine::remeshing {
namespace {

/// Of a sorted list.
std::vector<int> distinct(std::vector<int> list) {
  list.erase(std::unique(list.begin(), list.end()), list.end());
  return list;
}

template <size_t N>
std::array<int, N> replaced(std::array<int, N> vertices, int from, int to) {
  std::replace(vertices.begin(), vertices.end(), from, to);
  return vertices;
}

/// A vertex may go only along its own surface or crease, and a corner not at all.
template <int D>
bool may_leave(const Simplices<D>& mesh, int remove, int keep) {
  if (mesh.vertices[remove].fixed) return false;
  if (mesh.vertices[remove].facets.empty()) return true;
  const std::vector<int> along = mesh.surfaces(remove, keep);
  if (distinct(along) != distinct(mesh.surfaces(remove, remove))) return false;
  const std::vector<int> ends = mesh.creases(remove);
  return ends.empty() || (ends.size() == 2 && mesh.surfaces(remove, ends[0]) == along &&
                          mesh.surfaces(remove, ends[1]) == along);
}

/// The two ends may share no neighbour but across what lies about their edge.
template <int D>
bool would_fold(const Simplices<D>& mesh, int remove, int keep, bool welding) {
  const Vertex<D>& gone = mesh.vertices[remove];
  if (gone.facets.empty()) return false;  // Positive volumes are proof enough.
  const std::vector<int> beside_keep = mesh.neighbours(keep);
  for (const int other : mesh.neighbours(remove)) {
    if (!holds(beside_keep, other)) continue;
    const auto joins = [&](const auto& part) {
      return holds(part.vertex, keep) && holds(part.vertex, other);
    };
    if (std::none_of(gone.cells.begin(), gone.cells.end(),
                     [&](int t) { return joins(mesh.cells[t]); }))
      return true;
    const std::vector<int> own = mesh.surfaces(remove, other), theirs = mesh.surfaces(keep, other);
    if (own.empty() || theirs.empty() ||
        std::any_of(gone.facets.begin(), gone.facets.end(),
                    [&](int f) { return joins(mesh.facets[f]); }))
      continue;
    // A weld may join the last open edge of a wave to another surface.
    if (!welding || own.size() > 1 || own[0] == theirs.back()) return true;
  }
  return false;
}

template <int D>
std::optional<Change<D>> plan_merger(const Simplices<D>& mesh, int remove, int keep, bool welding) {
  const Vertex<D>& gone = mesh.vertices[remove];
  Change<D> change;
  change.cells.reserve(gone.cells.size());
  for (const int t : gone.cells) {
    if (holds(mesh.cells[t].vertex, keep)) continue;
    change.cells.push_back(replaced(mesh.cells[t].vertex, remove, keep));
    if (mesh.volume(change.cells.back()) <= 0) return std::nullopt;
  }
  if (change.cells.empty() || change.cells.size() == gone.cells.size() ||
      would_fold(mesh, remove, keep, welding))
    return std::nullopt;
  for (const int f : gone.facets) {
    const Facet<D>& facet = mesh.facets[f];
    if (holds(facet.vertex, keep)) continue;
    change.facets.push_back({replaced(facet.vertex, remove, keep), facet.surface});
    if (mesh.facet_on(change.facets.back().vertex) != none) return std::nullopt;
  }
  change.old_cells = gone.cells;
  change.old_facets = gone.facets;
  return change;
}

}  // namespace

template <int D>
Change<D> plan_fan(const Simplices<D>& mesh, const Edge& edge, int middle) {
  constexpr size_t usual_ring = 4 * D - 6;
  Change<D> change;
  change.old_cells.reserve(usual_ring);
  change.cells.reserve(2 * usual_ring);
  for (const int t : mesh.vertices[edge[0]].cells) {
    const Corners<D>& cell = mesh.cells[t].vertex;
    if (!holds(cell, edge[1])) continue;
    change.old_cells.push_back(t);
    if (holds(cell, middle)) continue;
    for (const int end : edge) change.cells.push_back(replaced(cell, end, middle));
  }
  for (const int f : mesh.vertices[edge[0]].facets) {
    const Facet<D>& facet = mesh.facets[f];
    if (!holds(facet.vertex, edge[1])) continue;
    change.old_facets.push_back(f);
    if (holds(facet.vertex, middle)) continue;
    for (const int end : edge)
      change.facets.push_back({replaced(facet.vertex, end, middle), facet.surface});
  }
  return change;
}

std::optional<Change<3>> plan_swap(const Simplices<3>& mesh, const Edge& edge, int apex) {
  const bool on_surface = !mesh.surfaces(edge[0], edge[1]).empty();
  if (on_surface && (mesh.is_crease(edge) || mesh.facet_on({edge[0], edge[1], apex}) == none))
    return std::nullopt;
  Change<3> change = plan_fan(mesh, edge, apex);
  if (change.cells.empty()) return std::nullopt;
  if (!on_surface) return change;
  for (const int far : change.facets[0].vertex) {
    if (far != apex && !holds(edge, far) && !mesh.surfaces(apex, far).empty()) return std::nullopt;
  }
  return change;
}

template <int D>
Change<D> plan_star(const Simplices<D>& mesh, int cell, int vertex) {
  Change<D> change{{cell}, {}, std::vector<Corners<D>>(D + 1, mesh.cells[cell].vertex), {}};
  for (int k = 0; k <= D; ++k) change.cells[k][k] = vertex;
  return change;
}

template <int D>
std::optional<Change<D>> plan_piercing(const Simplices<D>& mesh, int cell, int face) {
  const Cell<D>& near = mesh.cells[cell];
  if (near.surface[face] != none) return std::nullopt;
  const Corners<D>& far = mesh.cells[near.neighbour[face]].vertex;
  const int apex =
      *std::find_if(far.begin(), far.end(), [&](int v) { return !holds(near.vertex, v); });
  for (int k = 0; k <= D; ++k) {
    if (k != face && mesh.volume(replaced(near.vertex, near.vertex[k], apex)) <= 0)
      return std::nullopt;
  }
  Change<D> change{{cell, near.neighbour[face]}, {}, std::vector<Corners<D>>(D, near.vertex), {}};
  for (int k = 0; k < D; ++k) change.cells[k][k < face ? k : k + 1] = apex;
  return change;
}

template <int D>
std::optional<Change<D>> plan_collapse(const Simplices<D>& mesh, int remove, int keep) {
  return may_leave(mesh, remove, keep) ? plan_merger(mesh, remove, keep, false) : std::nullopt;
}

template <int D>
bool is_loose(const Simplices<D>& mesh, int vertex) {
  const std::vector<int> own = mesh.surfaces(vertex, vertex);
  return !own.empty() && own[0] >= mesh.patch_count() && own[0] == own.back() &&
         (D == 2 ? own.size() == 1 : !mesh.creases(vertex).empty());
}

template <int D>
std::optional<Change<D>> plan_weld(const Simplices<D>& mesh, int remove, int keep, bool forced) {
  const std::vector<int> own = distinct(mesh.surfaces(remove, remove)),
                         theirs = mesh.surfaces(keep, keep);
  const auto first_wave = std::lower_bound(own.begin(), own.end(), mesh.patch_count());
  const auto may_take = [&](int surface) {
    return surface >= mesh.patch_count() && (forced || surface < own.back());
  };
  if (first_wave == own.end() || std::none_of(theirs.begin(), theirs.end(), may_take))
    return std::nullopt;
  // A vertex on the boundary must stay on each of its patches.
  const std::vector<int> along = distinct(mesh.surfaces(remove, keep));
  if (mesh.vertices[remove].fixed ||
      !std::includes(along.begin(), along.end(), own.begin(), first_wave))
    return std::nullopt;
  const bool on_border = first_wave + 1 == own.end() && (own.size() > 1 || is_loose(mesh, remove));
  return forced || on_border ? plan_merger(mesh, remove, keep, true) : std::nullopt;
}

template Change<2> plan_fan(const Simplices<2>&, const Edge&, int);
template Change<3> plan_fan(const Simplices<3>&, const Edge&, int);
template Change<2> plan_star(const Simplices<2>&, int, int);
template std::optional<Change<2>> plan_piercing(const Simplices<2>&, int, int);
template std::optional<Change<3>> plan_piercing(const Simplices<3>&, int, int);
template std::optional<Change<2>> plan_collapse(const Simplices<2>&, int, int);
template std::optional<Change<3>> plan_collapse(const Simplices<3>&, int, int);
template std::optional<Change<2>> plan_weld(const Simplices<2>&, int, int, bool);
template std::optional<Change<3>> plan_weld(const Simplices<3>&, int, int, bool);
template bool is_loose(const Simplices<2>&, int);
template bool is_loose(const Simplices<3>&, int);

}  // namespace rankine::remeshing
