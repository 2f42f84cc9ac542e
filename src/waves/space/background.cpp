#include "waves/space/background.hpp"

#include <utility>

#include "waves/space/tensors.hpp"

namespace rankine::waves::space {

Background::Background(Tetrahedralization& mesh) {
  for (int t = 0; t < mesh.cell_count(); ++t) {
    const Tetrahedron& cell = mesh.cells[t];
    cells_.push_back({cell,
                      {mesh.across(t, 0), mesh.across(t, 1), mesh.across(t, 2), mesh.across(t, 3)},
                      mesh.at(cell[0]),
                      mesh.slopes(cell)});
  }
  for (Vertex& vertex : mesh.vertices) {
    const Axes axes(vertex.metric);
    values_.push_back({axes.with(axes.values.log()), vertex.state, vertex.given_size});
    vertex.origin = vertex.cells[0];
  }
}

// The walk leaves each cell by the face that the point is furthest beyond, but does not turn back.
Eigen::Vector4d Background::locate(const Point& point, int& hint) const {
  constexpr int most_steps = 100;
  Eigen::Vector4d best = Eigen::Vector4d::Constant(-HUGE_VAL);
  for (int step = 0, t = hint, last = none; step < most_steps && t != none; ++step) {
    const Cell& cell = cells_[t];
    Eigen::Vector4d weights = cell.slopes.transpose() * (point - cell.first);
    weights[0] += 1;
    if (weights.minCoeff() > best.minCoeff()) std::tie(best, hint) = std::pair(weights, t);
    int next = none;
    double least = -1e-9;
    for (int k = 0; k < 4; ++k) {
      if (weights[k] < least && cell.neighbour[k] != none && cell.neighbour[k] != last)
        std::tie(least, next) = std::pair(weights[k], cell.neighbour[k]);
    }
    last = std::exchange(t, next);
  }
  best = best.cwiseMax(0);
  return best / best.sum();
}

State Background::state_at(const Point& point, int& hint) const {
  const Eigen::Vector4d weights = locate(point, hint);
  State state = State::Zero();
  for (int k = 0; k < 4; ++k) state += weights[k] * values_[cells_[hint].vertex[k]].state;
  return state;
}

void Background::describe(Vertex& vertex) const {
  const Eigen::Vector4d weights = locate(vertex.x, vertex.origin);
  Values sum{Tensor::Zero(), State::Zero(), 0};
  for (int k = 0; k < 4; ++k) {
    const Values& own = values_[cells_[vertex.origin].vertex[k]];
    sum.log_metric += weights[k] * own.log_metric;
    sum.state += weights[k] * own.state;
    sum.given_size += weights[k] * own.given_size;
  }
  const Axes axes(sum.log_metric);
  vertex.metric = axes.with(axes.values.exp());
  vertex.state = sum.state;
  vertex.given_size = sum.given_size;
}

}  // namespace rankine::waves::space
