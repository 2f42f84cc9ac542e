#include "driver/refinement.hpp"

#include <fmt/format.h>

#include "driver/adaptation.hpp"
#include "driver/stages.hpp"
#include "mesh/editing.hpp"
#include "tracking/checks.hpp"
#include "tracking/layers/stage.hpp"
#include "tracking/layers/wall_errors.hpp"
#include "tracking/repair.hpp"

namespace rankine::driver {

using namespace tracking;

namespace {

namespace limit = thresholds::refinement;

int count_nodes(const mesh::Mesh& mesh) { return mesh.size() * mesh.field_basis().size(); }

double wall_error(const Run& run) {
  const mesh::Mesh& mesh = run.progress.mesh;
  return WallErrors(run.model, mesh, NoSlipWalls(run.model, mesh)).largest;
}

/// The tolerance that was asked for. That of a viscous flow is for its walls, and not its start.
double asked_tolerance(const Run& run) {
  return run.given.transport && !run.model.transport ? 0 : run.settings.tolerance;
}

bool has_room_for_asked(const Run& run) {
  return run.progress.refinements < limit::asked_rounds &&
         run.progress.mesh.size() <= run.settings.most_elements;
}

Failure out_of_reach(double estimate) {
  return final_failure(fmt::format(
      "refinement brought the error estimate to {:.1e}, and no nearer to adaptation.tolerance",
      estimate));
}

void bisect(Run& run, const std::vector<int>& bisections, const std::string& reason) {
  mesh::Mesh& mesh = run.progress.mesh;
  const int before = mesh.size();
  ++run.progress.refinements;
  if (run.settings.adaptation) mesh::refine(mesh, bisections);
  restore_admissibility(*run.model.physics, mesh);
  run.notify(mesh.size() == before
                 ? reason
                 : fmt::format("{}: refining from {} to {} elements", reason, before, mesh.size()));
  begin_stage(run);
}

/// For mesh.refine and adaptation.rounds. Returns whether any was left to do.
bool refine_as_told(Run& run) {
  Progress& progress = run.progress;
  if (progress.level < run.settings.levels) {
    ++progress.level;
    mesh::refine_uniformly(progress.mesh);
    restore_admissibility(*run.model.physics, progress.mesh);
    run.notify(fmt::format("refining uniformly to {} elements", progress.mesh.size()));
    begin_stage(run);
    return true;
  }
  if (progress.refinements >= run.settings.rounds) return false;
  bisect(run, mark_for_round(run), fmt::format("round {}", progress.refinements + 1));
  return true;
}

/// The default tolerance is given a few rounds, as long as each gains.
bool has_room_by_default(const Run& run, const Assessment& assessment) {
  const Progress& progress = run.progress;
  const double estimate = assessment.estimate;
  const bool tracks_all = progress.cut && (progress.mesh.dimension == 3 ||
                                           check(run.model, progress, assessment).captured == 0);
  return progress.refinements < limit::default_rounds &&
         count_nodes(progress.mesh) <=
             (tracks_all ? limit::default_nodes_if_cut : limit::default_nodes) &&
         !run.is_pressed() &&
         (progress.solved.cells.empty() ||
          estimate <= limit::least_gain * assess(run.model, progress.solved).estimate);
}

/// Leaves the phase as it is, if the solution is good enough.
Trouble refine_for_error(Run& run) {
  const Settings& settings = run.settings;
  Progress& progress = run.progress;
  const bool asked = asked_tolerance(run) > 0;
  const bool by_default = settings.refines_unasked() && settings.rounds == 0;
  if (!asked && !by_default) return {};
  const Assessment assessment = run.assess();
  const double estimate = assessment.estimate;
  const auto refine = [&](const std::vector<int>& marks, const std::string& reason) {
    progress.solved = progress.mesh;
    bisect(run, marks, reason);
    return Trouble();
  };
  // Bisection about a stagnation point would double a mesh of tetrahedra.
  if (by_default && progress.cut && progress.mesh.dimension == 2 && progress.mesh.degree > 1 &&
      progress.refinements < limit::pitot_rounds && !progress.last_mesh && !settings.capture) {
    const double miss = check(run.model, progress, assessment).pitot_error;
    if (miss > limit::pitot_error)
      return refine(mark_for_noses(run),
                    fmt::format("the stagnation pressure is {:.1e} off", miss));
  }
  const double tolerance = asked ? settings.tolerance : default_tolerance(run);
  if (estimate <= tolerance || (progress.continued && !asked)) return {};
  if (!progress.last_mesh &&
      (asked ? has_room_for_asked(run) : has_room_by_default(run, assessment))) {
    return refine(mark_for_tolerance(run, tolerance),
                  fmt::format("the error estimate is {:.1e}, above {:.1e}", estimate, tolerance));
  }
  if (asked) return out_of_reach(estimate);
  if (progress.last_mesh || run.settings.for_forces) return {};
  run.notify(fmt::format("the error estimate is {:.1e}; set adaptation.tolerance to refine further",
                         estimate));
  return {};
}

}  // namespace

// The stages on a cut mesh are short, and leave to refinement what more steps would gain.
double default_tolerance(const Run& run) {
  return limit::default_tolerance[std::min(run.settings.degree, 4)] / (run.progress.cut ? 2 : 1);
}

Trouble refine(Run& run) {
  Progress& progress = run.progress;
  if (progress.viscous) {
    if (refine_wall_layers(run)) return {};
    if (run.settings.tolerance > 0 && wall_error(run) > run.settings.tolerance)
      return out_of_reach(wall_error(run));
  } else {
    if (!progress.last_mesh && refine_as_told(run)) return {};
    Trouble trouble = refine_for_error(run);
    if (trouble || progress.phase == Phase::track) return trouble;
  }
  if (run.given.transport && !run.model.transport) {
    turn_viscous(run);
    begin_stage(run);
  } else {
    progress.phase = Phase::done;
  }
  return {};
}

bool refine_wall_layers(Run& run) {
  namespace layers = thresholds::layers;
  const Progress& progress = run.progress;
  const bool asked = run.settings.tolerance > 0;
  const bool has_room = asked ? has_room_for_asked(run)
                              : progress.refinements < layers::rounds &&
                                    count_nodes(progress.mesh) <= layers::most_nodes;
  if (!has_room || progress.last_mesh || !run.settings.adaptation || progress.mesh.dimension != 2)
    return false;
  const double error = wall_error(run),
               tolerance = asked ? run.settings.tolerance
                                 : layers::tolerance[std::min(progress.mesh.degree, 4)];
  if (error <= tolerance || !run.assess().unphysical.empty() || (!asked && run.is_pressed()))
    return false;
  refine_viscous(
      run, layers::marked * tolerance,
      fmt::format("the error on the walls is up to {:.1e}, above {:.1e}", error, tolerance));
  begin_stage(run);
  return true;
}

}  // namespace rankine::driver
