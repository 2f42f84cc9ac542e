#include "tracking/run.hpp"

#include "tracking/circulation.hpp"
#include "tracking/tracking_problem.hpp"
#include "tracking/walls.hpp"

namespace rankine::tracking {
namespace {

/// Δs / c_v of the fastest gas, if its total pressure were to fall to its static pressure.
double entropy_of_lost_head(const dg::Physics& physics, const mesh::Mesh& initial) {
  const dg::Gas& gas = *physics.gas();
  double mach = thresholds::capture::least_mach;
  for (const mesh::Cell& cell : initial.cells)
    mach = std::max(mach, gas.mach(physics.to_primitive(cell.field.row(0))));
  return gas.gamma * std::log1p((gas.gamma - 1) / 2 * mach * mach);
}

}  // namespace

double Run::added_dissipation() const {
  if (at_last_stage() || progress.cut) return 0;
  if (progress.mesh.degree == 0) return tactics().first_dissipation;
  return progress.mesh.degree == 1 ? thresholds::stage::linear_dissipation
                                   : thresholds::stage::higher_dissipation;
}

Assessment Run::assess(double factor) const {
  const bool deviation = settings.objective == Objective::deviation;
  if (deviation) factor *= thresholds::roughness::deviation_factor;
  if (settings.capture || (deviation && !model.physics->has_flux())) factor = HUGE_VAL;
  return tracking::assess(model, progress.mesh, factor * tactics().roughness_factor);
}

std::optional<Outcome> Run::halt() const {
  if (stop_requested()) return Outcome::interrupted;
  if (progress.iterations >= last_iteration) return Outcome::out_of_steps;
  return std::nullopt;
}

void Run::update_model() {
  model = settings.vortex ? with_vortex(given, progress.mesh, progress.circulation) : given;
  if (settings.tracking && !progress.viscous) model.transport.reset();
  if (progress.captured) {
    // The first meshes are too coarse for the gas's own viscosity to keep a layer steady.
    const bool spares_slow_gas = model.transport && progress.mesh.degree > 1;
    model.physics = model.physics->with_added_dissipation(
        spares_slow_gas ? thresholds::rounds::viscous_dissipation
                        : thresholds::rounds::added_dissipation);
    model.capturing = thresholds::rounds::capturing;
    if (!model.transport) return;
    model.transport->band = progress.round.band;
    // These cells are short enough for a layer to separate by itself at an outflow.
    for (dg::Condition& condition : model.conditions) {
      if (condition.kind == kernels::BoundaryKind::outflow)
        condition.contact = kernels::Contact::exit;
    }
  } else if (progress.cut && model.physics->gas()) {
    model.capturing = tactics().capturing;
    if (!progress.has_free_tetrahedra()) return;
    namespace limit = thresholds::capture;
    const bool wary = progress.has_failed_in_3d();
    model.physics = model.physics->with_added_dissipation(wary ? limit::wary_dissipation
                                                               : limit::added_dissipation);
    if (wary) model.capturing = thresholds::rounds::capturing;
    model.capturing->entropy = (wary ? limit::wary_entropy_weight : limit::entropy_weight) /
                               entropy_of_lost_head(*model.physics, progress.initial);
  }
}

bool Run::update_circulation() {
  if (!settings.vortex || !is_in_free_air(given, progress.mesh)) return false;
  const double now = measure_circulation(given, progress.mesh);
  const std::optional<Body> body = find_body_in_far_field(given, progress.mesh);
  if (std::abs(now - progress.circulation) <=
      thresholds::newton::vortex_tolerance * (body ? body->size : 1))
    return false;
  progress.circulation = now;
  update_model();
  return true;
}

mesh::Motion Run::motion() const {
  if (settings.restricted() && !aligning()) return {settings.motion.freedom, progress.leaders};
  // At degree 0 the field cannot tell where a face should bend, so only vertices move.
  return progress.mesh.degree == 0 || seeking_planes() ? mesh::Freedom::vertices
                                                       : mesh::Freedom::all;
}

void Run::count_step(const linear::SolveReport& linear) {
  ++progress.iterations;
  progress.krylov_iterations += linear.krylov_iterations;
  if (!linear.fell_back) return;
  ++progress.direct_fallbacks;
  notify("GMRES did not converge; the direct solver took this step");
}

optimize::SqpStep Run::take_step(TrackingProblem& problem, bool may_stay) {
  const optimize::SqpStep step = optimize::sqp_step(problem, progress.stage.sqp);
  ++progress.stage.steps;
  count_step(step.linear);
  if (step.linear.solved) progress.optimality = step.optimality;
  if (may_stay && problem.resident()) return step;
  problem.store(progress.mesh);
  problem.rebase(progress.mesh);
  return step;
}

Record Run::describe(const std::string& phase, const TrackingProblem& problem,
                     const optimize::SqpStep& step) const {
  Record record;
  record.phase = phase;
  record.objective = problem.values().objective;
  record.enriched_residual = problem.parts().residual.norm();
  record.residual_norm = problem.values().violation_2;
  record.krylov_iterations = step.linear.krylov_iterations;
  if (phase != "track") return record;
  record.optimality = step.optimality;
  record.step_length = step.length;
  record.regularization = progress.stage.sqp.regularization;
  record.distortion_weight = progress.stage.distortion_weight;
  return record;
}

void Run::report(Record record) const {
  record.iteration = progress.iterations;
  record.degree = progress.mesh.degree;
  record.order = progress.mesh.order;
  record.elements = progress.mesh.size();
  if (observer.iteration) observer.iteration(record);
}

}  // namespace rankine::tracking
