#include "driver/captured.hpp"

#include <fmt/format.h>

#include "adapt/remesh.hpp"
#include "adapt/shear.hpp"
#include "adapt/wall_trace.hpp"
#include "driver/stages.hpp"
#include "mesh/geometry.hpp"
#include "mesh/shaping.hpp"
#include "tracking/checks.hpp"
#include "tracking/layers/first_guess.hpp"
#include "tracking/repair.hpp"
#include "waves/mistakes.hpp"

namespace rankine::driver {

using namespace tracking;

namespace {

namespace limit = thresholds::rounds;

/// A mesh for the solution on `sizes`, with the present field. Empty if it cannot follow the
/// boundary.
std::optional<mesh::Mesh> mesh_for(const Run& run, const mesh::Mesh& sizes) {
  const Progress& progress = run.progress;
  mesh::Mesh mesh = adapt::remesh(run.model, progress.initial, sizes, progress.round.vertices);
  const int degree = progress.round.degree;
  if (!take_field(progress.mesh, degree,
                  degree == run.settings.degree ? run.settings.order : mesh.order, mesh))
    return std::nullopt;
  restore_admissibility(*run.model.physics, mesh, true);
  if (progress.mixes) adapt::damp_shear_layers(run.model, mesh);
  return mesh;
}

/// A layer that is far thinner than its cells has no steady state to find. So the first mesh of a
/// viscous flow is adapted to guessed layers, as often as their thinness takes.
std::optional<mesh::Mesh> mesh_for_guessed_layers(const Run& run) {
  const double reynolds = wall_reynolds(run.model, run.progress.initial);
  std::optional<mesh::Mesh> mesh;
  const double excess = std::max(reynolds / limit::first_reynolds, 1.0);
  const int count =
      1 + static_cast<int>(std::ceil(std::log(excess) / std::log(limit::reynolds_growth)));
  for (int k = 0; k < count; ++k) {
    std::optional<mesh::Mesh> next = mesh_for(run, mesh ? *mesh : run.progress.mesh);
    if (!next) break;
    guess_layers(run.model, reynolds, *next);
    restore_admissibility(*run.model.physics, *next, true);
    mesh = std::move(next);
  }
  return mesh;
}

/// Returns false, and leaves the mesh, if no new one can follow the boundary.
bool remesh(Run& run) {
  const Round& round = run.progress.round;
  std::optional<mesh::Mesh> mesh = run.model.transport && round.count == 0 && round.degree == 1
                                       ? mesh_for_guessed_layers(run)
                                       : mesh_for(run, run.progress.mesh);
  if (mesh) run.progress.mesh = std::move(*mesh);
  return mesh.has_value();
}

double tolerance_of(const Run& run) {
  if (run.settings.tolerance > 0) return run.settings.tolerance;
  return run.model.transport ? limit::viscous_tolerance : limit::inviscid_tolerance;
}

/// The next degree and size, after a steady solution. Returns false if there is no need or no room.
/// `stalled` says that it changed the loads no less than the one before it, at the same degree.
bool plan_next(Run& run, bool stalled) {
  const Settings& settings = run.settings;
  Round& round = run.progress.round;
  const double tolerance = tolerance_of(run), finer = std::pow(4.0, settings.levels);
  const auto most_vertices = [&](int degree) {
    if (settings.tolerance > 0) return settings.most_elements / 2.0;
    return finer * std::max(limit::most_nodes / 2.0 / basis::lagrange(2, degree).size(),
                            run.progress.initial.size() / 2.0);
  };
  const bool full = limit::growth * round.vertices > most_vertices(round.degree);
  if (round.degree == settings.degree) {
    const double goal = stalled && settings.tolerance == 0 ? limit::doubtful_change : tolerance;
    const bool enough =
        full || (round.change < goal && round.vertices >= finer * Round::first_vertices);
    if (enough && run.progress.refinements++ >= settings.rounds) return false;
  } else if (round.degree == 1) {
    // Degree 1 only finds the layers, whose cells get a few times thinner in each round.
    if (round.change < limit::found || round.count >= limit::most_linear_rounds) ++round.degree;
    return true;
  } else if (round.change < limit::near * tolerance || full) {
    round.degree = settings.degree;
    round.vertices = std::min(round.vertices, most_vertices(round.degree));
    return true;
  }
  round.vertices *= limit::growth;
  return true;
}

bool is_subsonic(const dg::Physics& physics, const mesh::Mesh& mesh) {
  return std::all_of(mesh.cells.begin(), mesh.cells.end(), [&](const mesh::Cell& cell) {
    return physics.gas()->mach(physics.to_primitive(mesh::mean_field(mesh, cell))) < 1;
  });
}

/// One mesh and its solution. Returns whether more should follow.
bool solve_on_new_mesh(Run& run) {
  Progress& progress = run.progress;
  Round& round = progress.round;
  const bool meshed = remesh(run);
  run.update_circulation();
  run.update_model();
  const bool has_answer =
      progress.solved.degree == run.settings.degree && round.change < limit::worst_change;
  optimize::March plan = limit::march;
  if (has_answer) plan.most_steps = limit::most_steps_to_improve;
  if (is_subsonic(*run.model.physics, progress.mesh)) plan.most_defect = limit::subsonic_defect;
  const bool steady = meshed && converge(run, run.model, plan);
  ++round.count;
  if (run.stop_requested()) return false;
  if (!steady) {
    run.notify(fmt::format("round {}: no steady flow on {} elements of degree {}", round.count,
                           progress.mesh.size(), progress.mesh.degree));
    // Inviscid shear layers roll up on a fine enough mesh, and would on the next too.
    const bool unstable = !run.model.transport && has_answer;
    return ++round.failures < limit::most_failures && !unstable;
  }
  const double earlier_change = round.change;
  round.change =
      progress.solved.cells.empty()
          ? 1
          : adapt::WallTrace(run.model, progress.mesh).distance_to({run.model, progress.solved});
  round.failures = 0;
  progress.solved = progress.mesh;
  run.notify(
      fmt::format("round {}: {} elements of degree {}; the loads on the walls change by {:.1e}",
                  round.count, progress.mesh.size(), progress.mesh.degree, round.change));
  if (round.change < limit::found) run.fault = waves::find_mistake(run.model, progress.mesh);
  if (run.is_pressed() && round.degree > 1 && round.change < limit::worst_change) return false;
  return !run.fault && plan_next(run, has_answer && round.change >= earlier_change);
}

/// Tetrahedra keep their mesh. Only the rounds toward an accuracy make it anew, since the adjoint
/// spares most of the cells that the waves would ask for.
Trouble solve_on_tetrahedra(Run& run) {
  Progress& progress = run.progress;
  const Settings& settings = run.settings;
  for (int degree = std::min(progress.mesh.degree, settings.degree); degree <= settings.degree;
       ++degree) {
    mesh::Mesh mesh = progress.mesh;
    mesh::set_degree(mesh, degree);
    if (!change_order(mesh, degree < settings.degree ? mesh.order : settings.order))
      return invalid_mesh();
    restore_admissibility(*run.model.physics, mesh, true);
    progress.mesh = std::move(mesh);
    if (!converge(run, run.model, limit::march)) return Failure{"the flow does not become steady"};
  }
  progress.solved = progress.mesh;
  progress.round.change = 0;
  progress.last_mesh = true;
  progress.phase = Phase::finish;
  return {};
}

/// A polynomial may dip under a vacuum at the foot of a strong captured shock, with no harm to the
/// means. The results are written with such cells drawn toward their means.
bool undershoots_only_in_waves(const Run& run, const Assessment& assessment) {
  const mesh::Mesh& mesh = run.progress.mesh;
  const dg::Physics& physics = *run.model.physics;
  for (int e = 0; e < mesh.size(); ++e) {
    const mesh::Cell& cell = mesh.cells[e];
    const bool in_wave = assessment.capturing[e] > thresholds::capture::noticeable &&
                         physics.physical(mesh::mean_field(mesh, cell));
    for (const auto state : cell.field.rowwise()) {
      if (!in_wave && !physics.physical(state)) return false;
    }
  }
  return true;
}

Trouble finish(Run& run) {
  Progress& progress = run.progress;
  if (run.fault) return Failure{run.fault->message};
  if (progress.solved.degree < std::min(run.settings.degree, 2))
    return Failure{"the flow does not become steady"};
  progress.mesh = progress.solved;
  progress.has_wake = is_damped(progress.mesh);
  // A mesh that was refined for the outputs comes with the field of the one before it.
  if (progress.last_mesh) converge(run, run.model, limit::march);
  if (!settle_with_vortex(run)) {
    const std::string failure =
        fmt::format("the residual stays at {:.1e}", run.assess().residual_norm);
    if (progress.last_mesh || ++progress.round.unfinished >= limit::most_failures)
      return Failure{failure};
    // One cell at a singular point is the usual cause, and the next mesh will not have it.
    run.notify(failure + "; meshing anew");
    progress.mesh = progress.solved;
    progress.round.degree = progress.mesh.degree;
    progress.round.vertices *= limit::least_growth;
    progress.continued = false;
    progress.phase = Phase::track;
    return {};
  }
  const Assessment assessment = run.assess();
  if (!undershoots_only_in_waves(run, assessment)) return Failure{"a pressure is negative"};
  run.fault = check(run.model, progress, assessment).fault;
  if (run.fault) return Failure{run.fault->message};
  if (progress.round.change >
      (run.settings.tolerance > 0 ? run.settings.tolerance : limit::worst_change)) {
    return Failure{
        fmt::format("the loads on the walls still change by {:.1e} from one mesh to the next",
                    progress.round.change)};
  }
  progress.phase = Phase::done;
  return {};
}

/// The mesh of a solution for other data serves, as long as it resolves the flow about as well.
void solve_on_earlier_mesh(Run& run) {
  Progress& progress = run.progress;
  const mesh::Mesh start = progress.mesh;
  optimize::March plan = limit::march;
  plan.most_steps = limit::most_steps_to_improve;
  plan.courant = thresholds::newton::shock_free_courant;
  const bool steady = converge(run, run.model, plan);
  if (steady && run.assess().estimate <
                    thresholds::continuation::most_captured_loss * progress.standard.estimate) {
    progress.solved = progress.mesh;
    progress.phase = Phase::finish;
    return;
  }
  if (!steady) progress.mesh = start;
  run.notify("the flow has left the earlier solution's mesh; meshing anew");
  go_two_meshes_back(run.settings, progress);
}

}  // namespace

void go_two_meshes_back(const Settings& settings, Progress& progress) {
  Round& round = progress.round;
  progress.continued = false;
  round.degree = std::min(settings.degree, 2);
  round.vertices =
      std::max(Round::first_vertices, round.vertices / (limit::growth * limit::growth));
  round.change = 1;
}

Trouble capture(Run& run) {
  run.offer_checkpoint();
  return run_whole(run, [&]() -> Trouble {
    if (run.progress.phase == Phase::finish) return finish(run);
    if (run.progress.continued) {
      solve_on_earlier_mesh(run);
    } else if (run.progress.mesh.dimension == 3) {
      return solve_on_tetrahedra(run);
    } else if (!solve_on_new_mesh(run)) {
      run.progress.phase = Phase::finish;
    }
    return {};
  });
}

}  // namespace rankine::driver
