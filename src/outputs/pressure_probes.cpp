#include "outputs/pressure_probes.hpp"

#include <algorithm>

#include "mesh/geometry.hpp"

namespace rankine::outputs {
namespace {

/// Each takes an adjoint, so only the worst few get shares.
constexpr size_t most_steering = 8;
/// The error over the norm of its shares. On cones and wings it is mostly under this.
constexpr double scatter = 0.6;

double pressure_of(const dg::Physics& physics, const Row& state) {
  return physics.gas()->pressure(physics.to_primitive(state));
}

/// The slopes of log p at a place, as those of a gauge's first quantity.
dg::Readings read_log_pressure(const dg::Physics& physics, const mesh::Mesh& mesh,
                               const mesh::Location& place) {
  const mesh::Cell& cell = mesh.cells[place.cell];
  const Row state = mesh::field_at(mesh, place);
  const double pressure = pressure_of(physics, state), step = 1e-7 * state.norm();
  Row slope(state.size());
  for (int a = 0; a < state.size(); ++a)
    slope[a] =
        (pressure_of(physics, state + step * Row::Unit(state.size(), a)) / pressure - 1) / step;
  const Matrix by_node = mesh.field_basis().values(place.reference).transpose() * slope;
  dg::Readings readings{{}, Matrix::Zero(1, cell.field.size() + cell.nodes.size())};
  readings.slopes.leftCols(by_node.size()) = Eigen::Map<const Row>(by_node.data(), by_node.size());
  return readings;
}

}  // namespace

PressureDoubt doubt_pressures(const dg::Physics& physics, const std::vector<Row>& probes,
                              const mesh::Mesh& own, const mesh::Mesh& other, double ratio,
                              Response& response, const Vector& residuals) {
  std::vector<std::pair<double, mesh::Location>> doubts;
  for (const Row& point : probes) {
    const mesh::Location place = mesh::locate(own, point);
    const double change = pressure_of(physics, mesh::field_at(other, place)) /
                              pressure_of(physics, mesh::field_at(own, place)) -
                          1;
    if (std::isfinite(change)) doubts.emplace_back(ratio * std::abs(change), place);
  }
  std::stable_sort(doubts.begin(), doubts.end(),
                   [](auto& a, auto& b) { return a.first > b.first; });
  doubts.resize(std::min(doubts.size(), most_steering));
  std::vector<Vector> gradients;
  gradients.reserve(doubts.size());
  for (const auto& [doubt, place] : doubts) {
    gradients.push_back(response.gradient({{place.cell, 0}},
                                          read_log_pressure(physics, response.mesh(), place), 0));
  }
  const auto adjoints = response.solve_adjoints(gradients);
  PressureDoubt result;
  for (size_t k = 0; k < doubts.size(); ++k) {
    auto& [doubt, place] = doubts[k];
    if (adjoints) {
      // The change at one point may vanish by chance, while its shares are large.
      const Eigen::VectorXd shares = response.shares((*adjoints)[k], residuals);
      doubt = std::max(doubt, scatter * shares.norm());
      if (k == 0) result.shares.setZero(own.size());
      result.shares = result.shares.max(ratio * shares.array().abs());
    }
    if (doubt <= result.relative) continue;
    result.relative = doubt;
    result.place = own.geometry_basis().values(place.reference) * own.cells[place.cell].nodes;
  }
  return result;
}

}  // namespace rankine::outputs
