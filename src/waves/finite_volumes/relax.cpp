#include "waves/finite_volumes/relax.hpp"

#include <numeric>

#include "profile.hpp"
#include "waves/finite_volumes/scheme.hpp"

namespace rankine::waves {

// The scheme gets the vertices in their order along the mean flow.
template <int D>
double relax(const dg::Model& model, const std::vector<int>& groups, const Relaxation& relaxation,
             remeshing::Simplices<D>& mesh) {
  using Direction = remeshing::Point<D>;
  auto& vertices = mesh.vertices;
  const kernels::Region region("finite volumes");
  Direction flow = Direction::Zero();
  for (const auto& vertex : vertices) flow += vertex.state.template segment<D>(1);
  if (model.physics->gas()->unsteady) flow = Direction::Unit(D - 1);
  // A slight turn keeps rounding from ordering the vertices that lie abreast.
  flow += flow.norm() * Direction::LinSpaced(1e-3, 2.3e-3);
  std::vector<int> order(vertices.size()), row(vertices.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(),
                   [&](int a, int b) { return flow.dot(vertices[a].x - vertices[b].x) < 0; });
  finite_volumes::Grid<D> grid;
  std::vector<finite_volumes::Lanes<D + 2>> states;
  for (const int v : order) {
    const auto& w = vertices[v].state;
    row[v] = static_cast<int>(states.size());
    states.emplace_back(w[0], &w[1], w[D + 1]);
    grid.vertices.push_back(vertices[v].x);
  }
  const auto renumbered = [&](auto list) {
    for (int& v : list) v = row[v];
    return list;
  };
  for (const auto& cell : mesh.cells) grid.cells.push_back(renumbered(cell.vertex));
  for (const auto& facet : mesh.facets) {
    grid.boundary.push_back(
        {renumbered(facet.vertex), mesh.normal(facet.vertex), groups[facet.surface]});
  }
  const double result = finite_volumes::run_scheme(model, grid, relaxation, states);
  for (const int v : order) {
    for (int k = 0; k < D + 2; ++k) vertices[v].state[k] = states[row[v]][k];
  }
  return result;
}

template double relax(const dg::Model&, const std::vector<int>&, const Relaxation&,
                      remeshing::Simplices<2>&);
template double relax(const dg::Model&, const std::vector<int>&, const Relaxation&,
                      remeshing::Simplices<3>&);

}  // namespace rankine::waves
