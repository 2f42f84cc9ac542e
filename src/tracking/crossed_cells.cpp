#include "tracking/crossed_cells.hpp"

#include <algorithm>
#include <set>

#include "mesh/editing.hpp"
#include "mesh/geometry.hpp"
#include "tracking/assessment.hpp"
#include "tracking/repair.hpp"
#include "tracking/thresholds.hpp"

namespace rankine::tracking {
namespace {

/// (vertex, component): the mean of the values that the cells around a vertex have there.
Matrix vertex_values(const mesh::Mesh& mesh) {
  Matrix sums = Matrix::Zero(mesh.vertex_limit, mesh.cells[0].field.cols());
  Eigen::ArrayXd counts = Eigen::ArrayXd::Zero(mesh.vertex_limit);
  for (const mesh::Cell& cell : mesh.cells) {
    for (int v = 0; v < mesh.faces(); ++v) {
      sums.row(cell.vertex[v]) += cell.field.row(mesh.field_basis().vertex_node(v));
      counts[cell.vertex[v]] += 1;
    }
  }
  return sums.array().colwise() / counts.max(1);
}

}  // namespace

bool overshoots(const dg::Physics& physics, const mesh::Cell& cell) {
  const Row mean = cell.field.colwise().mean();
  const auto states = cell.field.rowwise();
  return std::any_of(states.begin(), states.end(), [&](const auto& state) {
    return !physics.physical(mean + thresholds::damping::overshoot * (state - mean));
  });
}

bool adjust_shock_damping(const dg::Physics& physics, const Eigen::VectorXd& residual, bool at_once,
                          mesh::Mesh& mesh) {
  namespace limit = thresholds::damping;
  bool any = false;
  for (int e = 0; e < mesh.size(); ++e) {
    mesh::Cell& cell = mesh.cells[e];
    const double error = residual[e] / residual_scale(physics, mesh, cell);
    const double wanted = limit::rate * std::max(0.0, error - limit::onset);
    double& damping = cell.shock_damping;
    const double part = wanted > damping ? limit::rise : limit::fall;
    damping += (at_once ? 1 : part) * (wanted - damping);
    const bool overshot = overshoots(physics, cell);
    if (overshot)
      damping =
          std::clamp(limit::overshoot_growth * damping, limit::least_for_overshoot, limit::most);
    if (wanted == 0 && damping < limit::negligible) damping = 0;
    any = any || overshot || wanted > 0;
  }
  return any;
}

int cut_crossing_edges(const dg::Physics& physics, const Eigen::VectorXd& residual, double part,
                       mesh::Mesh& mesh) {
  namespace search = thresholds::search;
  Eigen::ArrayXd error = Eigen::ArrayXd::Zero(mesh.size());
  for (int e = 0; e < mesh.size(); ++e) {
    if (!mesh::touches_sharp_edge(mesh, e))
      error[e] = residual[e] / residual_scale(physics, mesh, mesh.cells[e]);
  }
  // The number of cells that share the error. In a smooth flow it is a good part of the mesh.
  const double holders = std::pow(error.square().sum(), 2) / error.square().square().sum();
  const double least = std::max(part * error.maxCoeff(), holders < search::few_holders * mesh.size()
                                                             ? search::exact
                                                             : search::least_cut_error);

  const Matrix values = vertex_values(mesh);
  std::set<std::tuple<double, int, int>> edges;  // The greatest change first.
  for (int e = 0; e < mesh.size(); ++e) {
    if (error[e] < least) continue;
    std::tuple<double, int, int> best = {1, 0, 0};
    for (const std::array<int, 2>& edge : basis::edges(mesh.dimension)) {
      const auto [a, b] = std::minmax(mesh.cells[e].vertex[edge[0]], mesh.cells[e].vertex[edge[1]]);
      best = std::min(best, {-(values.row(a) - values.row(b)).norm(), a, b});
    }
    edges.insert(best);
  }
  int cuts = 0;
  for (const auto& [change, a, b] : edges) {
    std::optional<mesh::Edit> edit = mesh::plan_split(mesh, a, b);
    if (!edit) continue;
    for (mesh::Cell& cell : edit->added) cell.stiffness = cell.crush_allowance = 1;
    mesh::apply(mesh, *edit);
    ++cuts;
  }
  restore_admissibility(physics, mesh);
  return cuts;
}

}  // namespace rankine::tracking
