#include "remeshing/background.hpp"

#include <utility>

namespace rankine::remeshing {

template <int D>
Background<D>::Background(Simplices<D>& mesh) {
  for (const Cell<D>& cell : mesh.cells)
    cells_.push_back(
        {cell.vertex, cell.neighbour, mesh.at(cell.vertex[0]), mesh.slopes(cell.vertex)});
  for (Vertex<D>& vertex : mesh.vertices) {
    values_.push_back({size_of(vertex.metric), vertex.state, vertex.given_size});
    vertex.origin = vertex.cells[0];
  }
}

// The walk leaves each cell by the face that the point is furthest beyond, but does not turn back.
template <int D>
auto Background<D>::locate(const Point<D>& point, int& hint) const -> Weights {
  constexpr int most_steps = 300;
  Weights best = Weights::Constant(-HUGE_VAL);
  for (int step = 0, t = hint, last = none; step < most_steps && t != none; ++step) {
    const Region& cell = cells_[t];
    Weights weights = cell.slopes.transpose() * (point - cell.first);
    weights[0] += 1;
    if (weights.minCoeff() > best.minCoeff()) std::tie(best, hint) = std::pair(weights, t);
    int next = none;
    double least = -1e-9;
    for (int k = 0; k <= D; ++k) {
      if (weights[k] < least && cell.neighbour[k] != none && cell.neighbour[k] != last)
        std::tie(least, next) = std::pair(weights[k], cell.neighbour[k]);
    }
    last = std::exchange(t, next);
  }
  best = best.cwiseMax(0);
  return best / best.sum();
}

template <int D>
auto Background<D>::values_at(const Point<D>& point, int& hint) const -> Values {
  const Weights weights = locate(point, hint);
  Values sum{Tensor<D>::Zero(), State<D>::Zero(), 0};
  for (int k = 0; k <= D; ++k) {
    const Values& own = values_[cells_[hint].vertex[k]];
    sum.size += weights[k] * own.size;
    sum.state += weights[k] * own.state;
    sum.given_size += weights[k] * own.given_size;
  }
  return sum;
}

template <int D>
State<D> Background<D>::state_at(const Point<D>& point, int& hint) const {
  return values_at(point, hint).state;
}

template <int D>
void Background<D>::describe(Vertex<D>& vertex) const {
  const Values values = values_at(vertex.x, vertex.origin);
  const Tensor<D> inverse = values.size.inverse();
  vertex.metric = inverse * inverse;
  vertex.state = values.state;
  vertex.given_size = values.given_size;
}

template class Background<2>;
template class Background<3>;

}  // namespace rankine::remeshing
