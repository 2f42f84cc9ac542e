#include "tracking/capturing.hpp"

#include <algorithm>

#include "mesh/geometry.hpp"
#include "tracking/crossed_cells.hpp"
#include "tracking/repair.hpp"
#include "tracking/shocks.hpp"

namespace rankine::tracking {
namespace {

namespace limit = thresholds::capture;

/// By cell: whether it lies just ahead of a tracked shock. Strong damping there would smear that.
std::vector<bool> find_cells_ahead(const dg::Physics& physics, const mesh::Mesh& mesh) {
  const mesh::Neighbours neighbours = mesh::find_neighbours(mesh);
  const auto density = [&](int e) { return mesh::mean_field(mesh, mesh.cells[e])[0]; };
  std::vector<bool> ahead(mesh.size(), false);
  for (int e = 0; e < mesh.size(); ++e) {
    for (int face = 0; face < mesh.faces(); ++face) {
      const mesh::Side other = neighbours[e][face];
      if (!other.exists() || density(other.cell) < limit::compression * density(e)) continue;
      if (measure_jump(physics, mesh, {e, face}, other).kind == JumpKind::shock) ahead[e] = true;
    }
  }
  return ahead;
}

void damp_more(bool lightly, mesh::Cell& cell) {
  const double most = lightly ? std::max(cell.damping, mesh::light_damping) : limit::most;
  cell.damping = std::min(std::max(limit::growth * cell.damping, limit::first), most);
}

}  // namespace

double adjust_capture(const dg::Physics& physics, const Eigen::VectorXd& residual,
                      mesh::Mesh& mesh) {
  const double onset = tactics(mesh.dimension).aligned.damping_onset / (mesh.degree + 1);
  double change = 0;
  for (int e = 0; e < mesh.size(); ++e) {
    mesh::Cell& cell = mesh.cells[e];
    const double before = cell.damping;
    if (overshoots(physics, cell)) {
      damp_more(false, cell);
    } else if (before <= mesh::light_damping) {
      const double error =
          residual[e] / cell.residual_weight() / residual_scale(physics, mesh, cell);
      const double wanted = limit::rate * std::max(0.0, error - onset);
      cell.damping += limit::pace * (std::min(wanted, mesh::light_damping) - before);
      if (wanted == 0 && cell.damping < limit::negligible) cell.damping = 0;
    }
    change = std::max(change, std::abs(cell.damping - before) / (1 + before));
  }
  return change;
}

int capture_trouble(const dg::Physics& physics, const Assessment& assessment, mesh::Mesh& mesh) {
  const Eigen::VectorXd violation = assessment.violation.cwiseQuotient(assessment.scale);
  const double large = std::max(limit::share * violation.maxCoeff(), limit::solved);
  const mesh::Neighbours neighbours = mesh::find_neighbours(mesh);
  std::vector<bool> troubled(mesh.size(), false);
  for (int e = 0; e < mesh.size(); ++e) {
    if (violation[e] < large && !overshoots(physics, mesh.cells[e])) continue;
    troubled[e] = true;
    // Once a cell's own damping has not helped, it needs that of its faces, which takes two.
    for (const mesh::Side other : neighbours[e]) {
      if (other.exists() && mesh.cells[e].damping >= limit::first) troubled[other.cell] = true;
    }
  }
  const std::vector<bool> ahead = find_cells_ahead(physics, mesh);
  for (int e = 0; e < mesh.size(); ++e) {
    if (!troubled[e]) continue;
    mesh::Cell& cell = mesh.cells[e];
    damp_more(ahead[e], cell);
    if (!ahead[e] && cell.damping > mesh::light_damping)
      cell.damping = std::max(cell.damping, mesh::strong_damping);
  }
  restore_admissibility(physics, mesh, true);
  return static_cast<int>(std::count(troubled.begin(), troubled.end(), true));
}

bool relax_capturing(Run& run) {
  for (int round = 1;; ++round) {
    const double goal =
        limit::feasible * run.assess().residual.norm() + thresholds::newton::tolerance;
    if (!relax(run, run.model, {limit::courant, goal, limit::most_steps})) return false;
    if (round == limit::rounds || adjust_capture(*run.model.physics, run.assess().residual,
                                                 run.progress.mesh) < limit::negligible)
      return true;
  }
}

}  // namespace rankine::tracking
