#include "driver/situation.hpp"

#include "tracking/checks.hpp"
#include "tracking/layers/wall_errors.hpp"

namespace rankine::driver {

using namespace tracking;


Situation describe(Run& run, Outcome outcome) {
  const Progress& progress = run.progress;
  Situation now;
  now.dimension = progress.mesh.dimension;
  now.degree = progress.mesh.degree;
  now.elements = progress.mesh.size();
  now.nodes = now.elements * progress.mesh.field_basis().size();
  now.steps = progress.iterations;
  now.level = progress.level;
  now.attempt = progress.attempt;
  now.refinements = progress.refinements;
  now.local_retries = progress.local_retries;
  now.finding_shocks = progress.finding_shocks;
  now.plane_shocks = progress.plane_shocks;
  now.cut = progress.cut;
  now.viscous = progress.viscous;
  now.mesh_moves = !progress.shock_free;
  now.continued = progress.continued;
  now.standard = progress.standard;
  if (run.fault) now.wrong = run.fault->message;
  if (outcome == Outcome::ready) return now;
  const bool searched = outcome == Outcome::settled && progress.finding_shocks;
  const Assessment assessment = run.assess(searched ? thresholds::search::roughness_factor : 1);
  now.residual_norm = assessment.residual_norm;
  now.stage_gain = assessment.residual.norm() / progress.stage.first_residual;
  now.rough = static_cast<int>(assessment.rough.size());
  now.unphysical = assessment.unphysical;
  if (progress.viscous)
    now.wall_error =
        WallErrors(run.model, progress.mesh, NoSlipWalls(run.model, progress.mesh)).largest;
  now.estimate = assessment.estimate;
  if (outcome == Outcome::solved && !run.settings.capture && now.unphysical == 0) {
    const Verdict verdict = check(run.model, progress, assessment);
    now.captured = progress.has_wake ? 0 : verdict.captured;
    now.enthalpy_error = verdict.enthalpy_error;
    now.pitot_error = verdict.pitot_error;
    run.fault = verdict.fault;
    if (run.fault) now.wrong = run.fault->message;
  }
  if (progress.cut && (outcome == Outcome::stuck || outcome == Outcome::unsolved))
    now.pitot_error = check(run.model, progress, assessment).pitot_error;
  if (!progress.solved.cells.empty())
    now.earlier_estimate = assess(run.model, progress.solved).estimate;
  return now;
}

}  // namespace rankine::driver
