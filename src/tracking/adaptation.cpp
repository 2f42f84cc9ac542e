// The part of driver.hpp that refines the mesh.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "mesh/editing.hpp"
#include "mesh/geometry.hpp"
#include "tracking/driver.hpp"
#include "tracking/indicators.hpp"
#include "tracking/repair.hpp"
#include "tracking/shocks.hpp"

namespace rankine::tracking {
namespace {

/// A coarse mesh of a smooth body meets these, so they refine only what is poorly resolved.
double default_tolerance(int degree) {
  constexpr std::array<double, 5> tolerances = {HUGE_VAL, 5e-3, 3e-4, 2e-5, 5e-6};
  return tolerances[std::min(degree, 4)];
}

/// The edges of some faces at those vertices where the gas is subsonic, and slower than at their
/// far ends.
std::set<std::pair<int, int>> edges_at_slowest_points(const dg::Physics& physics,
                                                      const mesh::Mesh& mesh,
                                                      const std::vector<mesh::Side>& faces) {
  if (physics.components() != mesh.dimension + 2) return {};
  std::map<int, double> speed;  // Over the fastest wave's, so that a sonic flow has 1/2.
  for (const mesh::Cell& cell : mesh.cells) {
    for (int v = 0; v < mesh.faces(); ++v) {
      const Row u = cell.field.row(mesh.field_basis().vertex_node(v));
      double& least = speed.emplace(cell.vertex[v], 1).first->second;
      least = std::min(least, u.segment(1, mesh.dimension).norm() / (u[0] * physics.wave_speed(u)));
    }
  }
  std::map<int, std::set<int>> beside;
  for (const mesh::Side face : faces) {
    const std::vector<int> ends = mesh::side_vertices(mesh, face);
    for (const int vertex : ends) beside[vertex].insert(ends.begin(), ends.end());
  }
  std::set<std::pair<int, int>> edges;
  for (const auto& [vertex, others] : beside) {
    const double own = speed[vertex];
    if (own > 0.5 ||
        std::any_of(others.begin(), others.end(), [&](int v) { return speed[v] < own; }))
      continue;
    for (const int other : others) {
      if (other != vertex) edges.insert(std::minmax(vertex, other));
    }
  }
  return edges;
}

std::vector<mesh::Side> wall_faces(const dg::Model& model, const mesh::Mesh& mesh) {
  std::vector<mesh::Side> faces;
  for (int k = 0; k < mesh.size() * mesh.faces(); ++k) {
    const mesh::Side side{k / mesh.faces(), k % mesh.faces()};
    const int patch = mesh.cells[side.cell].patch[side.face];
    if (patch != mesh::interior &&
        model.conditions[mesh.patch(patch).group].kind == kernels::BoundaryKind::slip_wall)
      faces.push_back(side);
  }
  return faces;
}

}  // namespace

bool Driver::may_refine() const { return settings_.adaptation && settings_.edits_mesh(); }

void Driver::refine_fans(mesh::Mesh& mesh) const {
  const int before = mesh.size();
  for (int round = 0; round < 2; ++round) {
    const Assessment assessment = assess(run_.model, mesh);
    std::vector<int> bisections(mesh.size(), 0);
    for (const int e : assessment.at_corners) {
      if (assessment.local_error[e] > 1e-3 && mesh::touches_sharp_edge(mesh, e)) bisections[e] = 2;
    }
    mesh::refine(mesh, bisections);
    restore_admissibility(*run_.model.physics, mesh);
  }
  if (mesh.size() > before)
    run_.notify(fmt::format("added {} elements at sharp edges", mesh.size() - before));
}

void Driver::restore_resolution(mesh::Mesh& mesh) const {
  const int before = mesh.size();
  split_stretched_edges(*run_.model.physics, progress_.initial, mesh);
  for (const bool on_walls : {false, true}) {
    const std::vector<mesh::Side> faces =
        on_walls ? wall_faces(run_.model, mesh) : tracked_faces(*run_.model.physics, mesh);
    for (const auto& [a, b] : edges_at_slowest_points(*run_.model.physics, mesh, faces)) {
      const std::optional<mesh::Edit> edit = mesh::plan_split(mesh, a, b);
      if (edit) mesh::apply(mesh, *edit);
    }
  }
  restore_admissibility(*run_.model.physics, mesh);
  if (mesh.size() > before)
    run_.notify(fmt::format("added {} elements where the mesh has stretched or the gas is slowest",
                            mesh.size() - before));
}

bool Driver::split_boundary() {
  if (!may_refine()) return false;
  double smallest = HUGE_VAL;
  for (const mesh::Cell& cell : progress_.initial.cells)
    smallest = std::min(smallest, mesh::target_size(cell));
  const int added = resolve_boundary(*run_.model.physics, progress_.mesh, 0.7 * smallest);
  if (added > 0) run_.notify(fmt::format("added {} elements to follow the curved boundary", added));
  return added > 0;
}

void Driver::adapt(const Assessment& assessment) {
  if (progress_.refinements < settings_.rounds) {
    ++progress_.refinements;
    return refine(mark(assessment, 0.7, 1), fmt::format("round {}", progress_.refinements));
  }
  const bool asked = settings_.tolerance > 0;
  const double tolerance = asked ? settings_.tolerance : default_tolerance(settings_.degree);
  if (!settings_.adaptation || !(asked || (settings_.edits_mesh() && settings_.rounds == 0)) ||
      assessment.estimate <= tolerance) {
    progress_.phase = Phase::done;
    return;
  }
  const int most_elements =
      asked ? settings_.most_elements : 2400 / progress_.mesh.field_basis().size();
  const bool stalled = !asked && !progress_.solved.cells.empty() &&
                       assessment.estimate > 0.8 * assess(run_.model, progress_.solved).estimate;
  if (progress_.refinements >= (asked ? 30 : 4) || progress_.mesh.size() > most_elements ||
      stalled) {
    return stop_refining(assessment.estimate);
  }
  progress_.solved = progress_.mesh;
  ++progress_.refinements;
  const double excess = 1 - std::pow(tolerance / assessment.estimate, 2);
  refine(mark(assessment, std::clamp(excess, 0.5, 0.8), 2),
         fmt::format("the error estimate is {:.1e}, above {:.1e}", assessment.estimate, tolerance));
}

std::vector<int> Driver::mark(const Assessment& assessment, double fraction, double power) const {
  const mesh::Mesh& mesh = progress_.mesh;
  Eigen::VectorXd share = assessment.local_error;
  if (settings_.indicator != Indicator::enriched_residual) {
    share = indicate(settings_.indicator, run_.model, settings_.deviation, mesh)
                .cwiseSqrt()
                .cwiseQuotient(assessment.scale);
  }
  for (int e = 0; e < mesh.size(); ++e)
    share[e] = mesh::volume(mesh, mesh.cells[e]) * std::pow(share[e], power);
  return mark_largest_errors(share, fraction, mesh.dimension);
}

void Driver::stop_refining(double estimate) {
  if (settings_.tolerance > 0) {
    progress_.phase = Phase::finish;
    failure_ = fmt::format(
        "refinement brought the error estimate to {:.1e}, and no nearer to adaptation.tolerance",
        estimate);
    return;
  }
  run_.notify(fmt::format(
      "the error estimate is {:.1e}; set adaptation.tolerance to refine further", estimate));
  progress_.phase = Phase::done;
}

void Driver::refine(const std::vector<int>& bisections, const std::string& reason) {
  const int before = progress_.mesh.size();
  if (settings_.adaptation) mesh::refine(progress_.mesh, bisections);
  restore_admissibility(*run_.model.physics, progress_.mesh);
  run_.notify(progress_.mesh.size() == before ? reason
                                              : fmt::format("{}: refining from {} to {} elements",
                                                            reason, before, progress_.mesh.size()));
  begin_stage();
}

}  // namespace rankine::tracking
