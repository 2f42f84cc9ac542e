#include "driver/solve.hpp"

#include <algorithm>

#include "mesh/editing.hpp"
#include "mesh/geometry.hpp"
#include "mesh/parametrization.hpp"
#include "mesh/shaping.hpp"
#include "tracking/repair.hpp"
#include "tracking/thresholds.hpp"

namespace rankine::driver {

using namespace tracking;

Progress begin(const mesh::Mesh& mesh, const Settings& settings) {
  Progress progress;
  progress.mesh = progress.initial = mesh;
  // On a fixed mesh a coarser solution has nothing to hand on.
  for (; !settings.tracking && progress.level < settings.levels; ++progress.level)
    mesh::refine_uniformly(progress.mesh);
  return progress;
}

std::string resume(Progress& progress, const Settings& before, const Settings& settings,
                   double change) {
  const bool solved = progress.phase == Phase::done;
  const bool finished = solved || progress.phase == Phase::finish;
  if (progress.phase == Phase::done) progress.phase = Phase::finish;
  if (before.tolerance != settings.tolerance) {
    progress.refinements = 0;
    progress.last_mesh = false;
  }
  const bool same_data = change < 1e-12;
  if (same_data && before.degree == settings.degree && before.order == settings.order &&
      before.tracking == settings.tracking) {
    if (progress.captured && finished && before.tolerance != settings.tolerance)
      progress.phase = Phase::track;
    return {};
  }
  const std::string too_far = "the conditions have changed too much";
  if (progress.captured || progress.viscous) {
    Progress fresh = begin(progress.initial, settings);
    const bool near = change < thresholds::continuation::largest_change;
    const bool goes_on = near && progress.captured && progress.round.band.viscosity == 0 &&
                         settings.from_waves && !progress.solved.cells.empty();
    if (goes_on) {
      // Its waves and layers will move, so it begins two meshes back.
      namespace rounds = thresholds::rounds;
      fresh.captured = true;
      fresh.mesh = progress.solved;
      fresh.circulation = progress.circulation;
      fresh.round.degree = std::min(settings.degree, 2);
      fresh.round.vertices = std::max(Round::first_vertices,
                                      progress.round.vertices / (rounds::growth * rounds::growth));
      fresh.phase = Phase::track;
    }
    progress = std::move(fresh);
    return goes_on ? "" : near ? "its mesh was made for other conditions or settings" : too_far;
  }

  Progress fresh;
  fresh.mesh = progress.mesh;
  fresh.initial = progress.initial;
  fresh.level = progress.level;
  fresh.attempt = progress.attempt;
  fresh.plane_shocks = progress.plane_shocks;
  fresh.cut = progress.cut && settings.edits_mesh();
  fresh.has_wake = progress.has_wake;
  fresh.shock_free = progress.shock_free && fresh.cut;
  fresh.circulation = progress.circulation;
  fresh.leaders = progress.leaders;
  const bool far = change > thresholds::start::largest_data_change;
  fresh.phase = far || progress.phase == Phase::start ? Phase::start : Phase::enter;
  const int reached = progress.mesh.degree;
  fresh.next_degree =
      std::min(settings.degree, same_data ? reached + (finished ? 1 : 0) : std::min(reached, 1));
  fresh.continued = solved && !same_data && fresh.cut && reached == settings.degree &&
                    before.order == settings.order && settings.rounds == 0 &&
                    progress.standard.estimate > 0 &&
                    change < thresholds::continuation::largest_change;
  if (fresh.continued) {
    fresh.standard = progress.standard;
    // Or the mesh would pull its faces back to where the waves first were.
    mesh::reset_targets(fresh.mesh);
    fresh.phase = fresh.shock_free ? Phase::finish : Phase::track;
  }
  progress = std::move(fresh);
  return far && !progress.continued ? too_far : "";
}

void extrapolate(const dg::Physics& physics, const Progress& further, double part,
                 Progress& progress) {
  if (!progress.continued) return;
  progress.circulation += part * (progress.circulation - further.circulation);
  const mesh::Mesh &old = further.mesh, &now = progress.mesh;
  const auto same = [](const mesh::Cell& a, const mesh::Cell& b) {
    return a.vertex == b.vertex && a.patch == b.patch;
  };
  if (old.degree != now.degree || old.order != now.order ||
      !std::equal(old.cells.begin(), old.cells.end(), now.cells.begin(), now.cells.end(), same))
    return;
  const mesh::Numbering numbering(now);
  const mesh::Parametrization from(old, numbering, mesh::Freedom::all),
      to(now, numbering, mesh::Freedom::all);
  mesh::Mesh guess = now;
  numbering.scatter(to.nodes(to.start() + part * (to.start() - from.start())), guess);
  for (int e = 0; e < now.size(); ++e) {
    guess.cells[e].field += part * (now.cells[e].field - old.cells[e].field);
    if (mesh::evenness(guess, guess.cells[e]) < thresholds::repair::least_evenness) return;
  }
  restore_admissibility(physics, guess);
  progress.mesh = std::move(guess);
}

}  // namespace rankine::driver
