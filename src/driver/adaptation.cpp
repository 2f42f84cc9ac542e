#include "driver/adaptation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "mesh/editing.hpp"
#include "mesh/geometry.hpp"
#include "paper/indicators.hpp"
#include "tracking/repair.hpp"

namespace rankine::driver {

using namespace tracking;

namespace {

namespace refinement = thresholds::refinement;

/// Marks the elements that hold `fraction` of the integral of the local error to some power.
std::vector<int> mark(const Run& run, const Assessment& assessment, double fraction, double power) {
  const mesh::Mesh& mesh = run.progress.mesh;
  Eigen::VectorXd share = assessment.local_error;
  if (run.settings.indicator != Indicator::enriched_residual) {
    share = paper::indicate(run.settings.indicator, run.model, run.settings.deviation, mesh)
                .cwiseSqrt()
                .cwiseQuotient(assessment.scale);
  }
  for (int e = 0; e < mesh.size(); ++e) share[e] = assessment.volume[e] * std::pow(share[e], power);
  return mark_largest_errors(share, fraction, mesh.dimension);
}

}  // namespace

std::vector<int> mark_for_round(const Run& run) {
  return mark(run, run.assess(), refinement::round_share, 1);
}

std::vector<int> mark_for_tolerance(const Run& run, double tolerance) {
  const Assessment assessment = run.assess();
  const double excess = 1 - std::pow(tolerance / assessment.estimate, 2);
  return mark(run, assessment, std::clamp(excess, refinement::least_share, refinement::most_share),
              2);
}

std::vector<int> mark_for_noses(const Run& run) {
  const mesh::Mesh& mesh = run.progress.mesh;
  const dg::Physics& physics = *run.model.physics;
  const Assessment assessment = run.assess();
  Eigen::VectorXd share = Eigen::VectorXd::Zero(mesh.size());
  for (int e = 0; e < mesh.size(); ++e) {
    if (mesh.cells[e].damping > 0) continue;
    const Row w = physics.to_primitive(mesh::mean_field(mesh, mesh.cells[e]));
    const double stillness = physics.gas()->pressure(w) / physics.gas()->total_pressure(w);
    share[e] = assessment.volume[e] * std::pow(assessment.local_error[e], 2) *
               std::pow(stillness, refinement::stillness_power);
  }
  return mark_largest_errors(share, refinement::most_share, mesh.dimension);
}

void restore_resolution(const Run& run, mesh::Mesh& mesh) {
  if (!run.settings.refines_unasked()) return;
  const int added = split_stretched_edges(*run.model.physics, run.progress.initial, mesh);
  if (added > 0) run.notify(fmt::format("added {} elements where the mesh has stretched", added));
}

void split_entropy_layers(const Run& run, mesh::Mesh& mesh) {
  const dg::Physics& physics = *run.model.physics;
  const int before = mesh.size();
  std::vector<int> bisections(before, 0);
  for (int e = 0; e < before; ++e) {
    double low = HUGE_VAL, high = -HUGE_VAL;
    for (const auto state : mesh.cells[e].field.rowwise()) {
      if (!physics.physical(state)) continue;
      const double entropy = physics.gas()->entropy(physics.to_primitive(state));
      low = std::min(low, entropy);
      high = std::max(high, entropy);
    }
    if (high - low > refinement::entropy_change && mesh.cells[e].damping == 0) bisections[e] = 2;
  }
  for (const int e : run.assess().near_corners) bisections[e] = 0;
  mesh::refine(mesh, bisections);
  if (mesh.size() > before)
    run.notify(fmt::format("added {} elements in a layer of hot gas", mesh.size() - before));
}

bool split_boundary(Run& run) {
  if (!run.settings.refines_unasked() || run.progress.viscous) return false;
  if (run.settings.for_forces && run.progress.cut) return false;
  double smallest = HUGE_VAL;
  for (const mesh::Cell& cell : run.progress.initial.cells)
    smallest = std::min(smallest, mesh::target_size(cell));
  const int added = resolve_boundary(run.model, run.progress.mesh,
                                     thresholds::repair::least_boundary_size * smallest);
  if (added > 0) run.notify(fmt::format("added {} elements to follow the curved boundary", added));
  return added > 0;
}

}  // namespace rankine::driver
