#include "waves/finite_volumes/relax.hpp"

#include <numeric>

#include "profile.hpp"
#include "waves/finite_volumes/scheme.hpp"

namespace rankine::waves {
namespace {

using finite_volumes::Lanes, finite_volumes::Simplices;

/// Gives `simplices` the vertices in their order along the mean flow, and runs the scheme.
template <int D, class Vertex>
Relaxed relax(const dg::Model& model, Simplices<D> simplices, const Relaxation& relaxation,
              std::vector<Vertex>& vertices) {
  using Direction = finite_volumes::Point<D>;
  const kernels::Region region("finite volumes");
  Direction flow = Direction::Zero();
  for (const Vertex& vertex : vertices) flow += vertex.state.template segment<D>(1);
  if (model.physics->gas()->unsteady) flow = Direction::Unit(D - 1);
  // A slight turn keeps rounding from ordering the vertices that lie abreast.
  flow += flow.norm() * Direction::LinSpaced(1e-3, 2.3e-3);
  std::vector<int> order(vertices.size()), row(vertices.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(),
                   [&](int a, int b) { return flow.dot(vertices[a].x - vertices[b].x) < 0; });
  std::vector<Lanes<D + 2>> states;
  for (const int v : order) {
    const auto& w = vertices[v].state;
    row[v] = static_cast<int>(states.size());
    states.emplace_back(w[0], &w[1], w[D + 1]);
    simplices.vertices.push_back(vertices[v].x);
  }
  for (auto& cell : simplices.cells) {
    for (int& v : cell) v = row[v];
  }
  for (auto& facet : simplices.boundary) {
    for (int& v : facet.vertex) v = row[v];
  }
  const Relaxed result = finite_volumes::run_scheme(model, simplices, relaxation, states);
  for (const int v : order) {
    for (int k = 0; k < D + 2; ++k) vertices[v].state[k] = states[row[v]][k];
  }
  return result;
}

}  // namespace

Relaxed relax(const dg::Model& model, const std::vector<int>& groups, const Relaxation& relaxation,
              Triangulation& mesh) {
  Simplices<2> simplices;
  for (const Triangle& triangle : mesh.triangles) {
    simplices.cells.push_back(triangle.vertex);
    for (int k = 0; k < 3; ++k) {
      if (triangle.neighbour[k] != none) continue;
      const int a = triangle.from(k), b = triangle.to(k);
      simplices.boundary.push_back(
          {{a, b}, turned(mesh.at(a) - mesh.at(b)), groups[triangle.line[k]]});
    }
  }
  return relax(model, std::move(simplices), relaxation, mesh.vertices);
}

Relaxed relax(const dg::Model& model, const std::vector<int>& groups, const Relaxation& relaxation,
              space::Tetrahedralization& mesh) {
  Simplices<3> simplices{{}, mesh.cells, {}};
  for (const space::Facet& facet : mesh.facets)
    simplices.boundary.push_back({facet.vertex, mesh.normal(facet.vertex), groups[facet.surface]});
  return relax(model, std::move(simplices), relaxation, mesh.vertices);
}

}  // namespace rankine::waves
