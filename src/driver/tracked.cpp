#include "driver/tracked.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "adapt/shear.hpp"
#include "driver/adaptation.hpp"
#include "driver/refinement.hpp"
#include "driver/stages.hpp"
#include "driver/start.hpp"
#include "mesh/geometry.hpp"
#include "tracking/checks.hpp"

namespace rankine::driver {

using namespace tracking;

namespace {

/// A search among tetrahedra has ended. It begins anew if it took curved shocks for planes.
Trouble judge_search(Run& run, bool settled) {
  namespace limit = thresholds::search;
  Progress& progress = run.progress;
  const Assessment assessment = run.assess(settled ? limit::roughness_factor : 1);
  if (progress.plane_shocks &&
      assessment.residual.norm() > limit::plane_gain * progress.stage.first_residual) {
    run.notify("the shocks are not planes; starting again with curved faces");
    progress.plane_shocks = false;
    progress.mesh = progress.initial;
    progress.phase = Phase::start;
  } else if (settled && !assessment.rough.empty()) {
    return Failure{"a shock still crosses some elements"};
  }
  return {};
}

/// Sets the phase that follows.
Trouble take_stage(Run& run) {
  Progress& progress = run.progress;
  const Outcome outcome = run_stage(run);
  if (outcome == Outcome::interrupted) return interruption();
  if (outcome == Outcome::out_of_steps) {
    return final_failure(
        fmt::format("it reached solver.max_iterations = {}", run.settings.max_iterations));
  }
  if (progress.finding_shocks) {
    Trouble trouble = judge_search(run, outcome == Outcome::settled);
    if (trouble || progress.phase == Phase::start) return trouble;
  }
  if (outcome == Outcome::stuck && progress.mesh.degree > 0)
    return Failure{fmt::format("no step helps at degree {}", progress.mesh.degree)};
  progress.phase = run.at_last_stage() ? Phase::finish : Phase::enter;
  if (progress.phase == Phase::enter)
    progress.next_degree = run.settings.degree_after(progress.mesh.degree);
  return {};
}

/// Why an answer from the first cut is worth making anew, or nothing.
std::string find_shortfall(const Settings& settings, const Progress& progress,
                           const Verdict& verdict) {
  namespace limit = thresholds::capture;
  if (progress.shock_free && settings.for_forces) return {};
  if (!progress.cut || progress.viscous || progress.last_mesh || progress.attempt > 0 ||
      progress.refinements > 0 || progress.level > 0 || progress.mesh.degree < 2)
    return {};
  if (progress.mesh.dimension == 3 && verdict.pitot_error > limit::most_pitot_error)
    return fmt::format("the stagnation pressure is {:.1e} off", verdict.pitot_error);
  // A wrinkle in the shock sends gas of the wrong entropy to the nose, though not to its highest
  // pressure.
  for (const auto& warning : verdict.warnings) {
    if (progress.mesh.dimension == 3 && verdict.pitot_error > 0 && warning.kind == "entropy")
      return warning.message;
  }
  const bool many =
      progress.mesh.dimension == 2 && verdict.captured > limit::most_share * progress.mesh.size();
  if (many || (verdict.captured > 0 && verdict.enthalpy_error > limit::most_enthalpy_error))
    return fmt::format("a wave lies within {} elements", verdict.captured);
  return {};
}

/// A mesh that was cut for other data is kept only while it serves as well as it did.
bool has_lost_waves(const Run& run, const Assessment& assessment, const Verdict& verdict) {
  const Standard& standard = run.progress.standard;
  return verdict.captured > standard.captured ||
         assessment.estimate > std::max(default_tolerance(run),
                                        thresholds::continuation::most_loss * standard.estimate);
}

/// Tetrahedra are too few to follow a fan into a near vacuum, where a polynomial may then dip under
/// zero. That is only warned of, since capturing all waves would cost more accuracy than it does.
bool has_negative_pressure(const Run& run, const Assessment& assessment) {
  const mesh::Mesh& mesh = run.progress.mesh;
  if (mesh.dimension < 3 || !run.progress.cut) return !assessment.unphysical.empty();
  return std::any_of(assessment.unphysical.begin(), assessment.unphysical.end(), [&](int e) {
    return !run.model.physics->physical(mesh::mean_field(mesh, mesh.cells[e]));
  });
}

Trouble judge_solution(Run& run, bool solved) {
  const Progress& progress = run.progress;
  // Where shocks may lie in elements, a round before the last is only a guide for the next.
  if (run.settings.capture && progress.refinements < run.settings.rounds) return {};
  const Assessment assessment = run.assess();
  if (!solved)
    return Failure{fmt::format("the residual stays at {:.1e}", assessment.residual_norm)};
  if (!assessment.rough.empty() && !progress.cut) {
    return Failure{
        fmt::format("an untracked shock or an unresolved flow lies in {} of the elements",
                    assessment.rough.size())};
  }
  if (has_negative_pressure(run, assessment)) {
    Failure failure{"a pressure is negative"};
    failure.is_steady = true;
    return failure;
  }
  if (run.settings.capture) return {};
  Verdict verdict = check(run.model, progress, assessment);
  if (progress.has_wake) verdict.captured = 0;
  run.fault = verdict.fault;
  if (run.fault) return Failure{run.fault->message};
  if (progress.continued) {
    if (!has_lost_waves(run, assessment, verdict)) return {};
    return Failure{"the waves have left the earlier solution's faces"};
  }
  const std::string shortfall = find_shortfall(run.settings, progress, verdict);
  return shortfall.empty() ? Trouble() : Failure{shortfall, Failure::Kind::poor_answer};
}

Trouble take_phases(Run& run) {
  Progress& progress = run.progress;
  for (bool finished = false; !finished;) {
    run.offer_checkpoint();
    run.fault.reset();
    Trouble trouble;
    if (progress.phase == Phase::start) {
      trouble = start(run);
    } else if (progress.phase == Phase::enter) {
      trouble = run_whole(run, [&] { return enter_degree(run, progress.next_degree); });
    } else if (progress.phase == Phase::track) {
      trouble = take_stage(run);
      if (!trouble && progress.viscous && refine_wall_layers(run)) continue;
    } else {
      trouble = run_whole(run, [&]() -> Trouble {
        if (!progress.last_mesh && progress.refinements < thresholds::refinement::boundary_rounds &&
            split_boundary(run)) {
          ++progress.refinements;
          begin_stage(run);
          return {};
        }
        finished = true;
        return judge_solution(run, settle_with_vortex(run));
      });
    }
    if (trouble) return trouble;
  }
  return {};
}

}  // namespace

Trouble track(Run& run) {
  Trouble trouble = take_phases(run);
  const Progress& progress = run.progress;
  if (!trouble || trouble->kind == Failure::Kind::final || !progress.cut) return trouble;
  trouble->has_bow_shock = check(run.model, progress, run.assess()).pitot_error > 0;
  trouble->has_shear_layer = run.settings.can_cut && progress.mesh.dimension == 2 &&
                             !run.given.transport && !run.model.physics->gas()->unsteady &&
                             adapt::has_shear_layer(*run.model.physics, progress.mesh);
  // Air that has left its fits on two meshes would do so on any.
  if (progress.attempt > 0 && progress.solved.cells.empty() &&
      trouble->kind == Failure::Kind::of_mesh &&
      find_air_out_of_range(*run.model.physics, progress.mesh))
    trouble->kind = Failure::Kind::final;
  return trouble;
}

}  // namespace rankine::driver
