#include "driver/strategy.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <optional>

#include "tracking/tactics.hpp"
#include "tracking/thresholds.hpp"

namespace rankine::driver {

using namespace tracking;

namespace {

namespace refinement = thresholds::refinement;

/// Why a phase counts as failed, or nothing.
std::string find_fault(const Situation& now, Outcome outcome) {
  if (outcome == Outcome::invalid_mesh)
    return "an element is too large or too thin to follow the curved boundary";
  if (outcome == Outcome::stuck && now.degree > 0)
    return fmt::format("no step helps at degree {}", now.degree);
  if (outcome == Outcome::settled && now.finding_shocks && now.rough > 0)
    return "a shock still crosses some elements";
  if (outcome == Outcome::unsolved)
    return fmt::format("the residual stays at {:.1e}", now.residual_norm);
  if (outcome == Outcome::solved && now.rough > 0 && !now.cut)
    return fmt::format("an untracked shock or an unresolved flow lies in {} of the elements",
                       now.rough);
  if (outcome == Outcome::solved && now.unphysical > 0) return "a pressure is negative";
  return outcome == Outcome::solved ? now.wrong : std::string();
}

Action stop_refining(const Settings& settings, double estimate) {
  if (settings.tolerance > 0) {
    return {Move::fail, fmt::format("refinement brought the error estimate to {:.1e}, and no "
                                    "nearer to adaptation.tolerance",
                                    estimate)};
  }
  return {Move::accept,
          fmt::format("the error estimate is {:.1e}; set adaptation.tolerance to refine further",
                      estimate)};
}

/// The stages on a cut mesh are short, and leave to refinement what more steps would gain.
double default_tolerance(const Settings& settings, const Situation& now) {
  return refinement::default_tolerance[std::min(settings.degree, 4)] / (now.cut ? 2 : 1);
}

/// A tolerance that was asked for must be met. The default one is given a few rounds.
Action adapt(const Settings& settings, const Situation& now) {
  if (now.refinements < settings.rounds)
    return {Move::refine_round, fmt::format("round {}", now.refinements + 1)};
  const bool asked = settings.tolerance > 0;
  const bool by_default = settings.edits_mesh() && settings.rounds == 0;
  const double tolerance = asked ? settings.tolerance : default_tolerance(settings, now);
  // Bisection about a stagnation point would double a mesh of tetrahedra.
  if (now.dimension == 2 && settings.refines_unasked() && now.cut && now.degree > 1 &&
      settings.rounds == 0 && now.pitot_error > refinement::pitot_error &&
      now.refinements < refinement::pitot_rounds) {
    return {Move::refine_for_error,
            fmt::format("the stagnation pressure is {:.1e} off", now.pitot_error), 0, now.estimate};
  }
  if (!settings.adaptation || !(asked || by_default) || now.estimate <= tolerance)
    return {Move::accept};
  // After a second precursor, the earlier solution is that of the first.
  const bool stalled = now.refinements > 0 && now.earlier_estimate > 0 &&
                       now.estimate > refinement::least_gain * now.earlier_estimate;
  const bool spent =
      asked ? now.refinements >= refinement::asked_rounds || now.elements > settings.most_elements
            : now.refinements >= refinement::default_rounds ||
                  now.nodes >
                      (now.cut ? refinement::default_nodes_if_cut : refinement::default_nodes) ||
                  stalled;
  if (spent) return stop_refining(settings, now.estimate);
  return {Move::refine_for_error,
          fmt::format("the error estimate is {:.1e}, above {:.1e}", now.estimate, tolerance), 0,
          tolerance};
}

/// What every strategy does while nothing goes wrong. Empty after a fault.
std::optional<Action> proceed(const Settings& settings, const Situation& now, Outcome outcome) {
  if (outcome == Outcome::interrupted) return Action{Move::fail, "it was interrupted"};
  if (outcome == Outcome::out_of_steps) {
    return Action{Move::fail,
                  fmt::format("it reached solver.max_iterations = {}", settings.max_iterations)};
  }
  if (outcome == Outcome::misposed) return Action{Move::fail, now.wrong};
  if (outcome == Outcome::ready) return Action{Move::track};
  const bool finished = outcome == Outcome::solved || outcome == Outcome::unsolved;
  // A round of capturing before the last is only a guide for the next.
  if (finished && settings.capture && now.refinements < settings.rounds)
    return adapt(settings, now);
  if (!finished && now.finding_shocks && now.plane_shocks && now.local_retries == 0 &&
      outcome != Outcome::invalid_mesh && now.stage_gain > thresholds::search::plane_gain) {
    return Action{Move::seek_curved_shocks,
                  "the shocks are not planes; starting again with curved faces"};
  }
  if (!find_fault(now, outcome).empty()) return std::nullopt;
  if (finished)
    return now.level < settings.levels ? Action{Move::refine_uniformly} : adapt(settings, now);
  if (now.degree == settings.degree && !now.finding_shocks) return Action{Move::finish};
  return Action{Move::enter_degree, {}, settings.degree_after(now.degree)};
}

/// The last remedy: an earlier solution if there is one, and else a fresh start while any is left.
Action retreat(const Settings& settings, const Situation& now, const std::string& fault,
               int attempts, const char* how) {
  if (now.earlier_estimate > 0) {
    Action action = stop_refining(settings, now.earlier_estimate);
    action.going_back = "recovery: " + fault + "; going back to the last solution";
    return action;
  }
  if (now.attempt + 1 >= attempts) return {Move::fail, fault};
  return {Move::start_again, "recovery: " + fault + "; starting again" + how};
}

bool may_retry_locally(const Settings& settings, const Situation& now, Outcome outcome) {
  const Tactics& own = tactics(now.dimension);
  return outcome != Outcome::invalid_mesh && now.level >= settings.levels &&
         now.local_retries < (now.earlier_estimate > 0 ? 1 : own.local_retries) &&
         now.rough <= own.hopeless * now.elements;
}

/// A second cut, from a finer capture, is for flows that have no other answer. Tetrahedra have no
/// rounds, and a captured bow shock leaves its stagnation pressure 1% to 3% off.
bool needs_tracking(const Situation& now) { return now.dimension == 3 || now.pitot_error > 0; }

/// Why the first solution of the first attempt is worth making anew, or nothing.
std::string find_shortfall(const Situation& now) {
  namespace capture = thresholds::capture;
  if (!now.cut || now.attempt > 0 || now.continued || now.refinements > 0 || now.level > 0 ||
      now.degree < 2)
    return {};
  if (now.dimension == 3) {
    if (now.pitot_error > capture::most_pitot_error)
      return fmt::format("the stagnation pressure is {:.1e} off", now.pitot_error);
    if (now.captured == 0 || now.enthalpy_error <= capture::most_enthalpy_error) return {};
    return fmt::format("the total enthalpy is {:.1e} off", now.enthalpy_error);
  }
  const bool missed = now.captured > capture::most_share * now.elements ||
                      (now.captured > 0 && now.enthalpy_error > capture::most_enthalpy_error);
  return missed ? fmt::format("a wave lies within {} elements", now.captured) : std::string();
}

Action recover_on_cut_mesh(const Settings& settings, const Situation& now, Outcome outcome) {
  const Tactics& own = tactics(now.dimension);
  const std::string fault = find_fault(now, outcome);
  if (now.steps / (1 + now.level + now.refinements) >= own.aligned.most_steps_to_recover)
    return retreat(settings, now, fault, 0, "");
  const bool cuts_again = needs_tracking(now) && now.attempt + 1 < thresholds::precursor::attempts;
  if (now.dimension == 2 && now.earlier_estimate == 0 && !cuts_again) return {Move::capture, fault};
  return retreat(settings, now, fault, thresholds::precursor::attempts, " from a finer capture");
}

/// The mesh was cut for other data. It is kept only while it needs no recovery, and serves as well.
Action go_on_continuing(const Settings& settings, const Situation& now, Outcome outcome) {
  std::string fault = find_fault(now, outcome);
  if (outcome == Outcome::solved && fault.empty()) {
    const double bound = std::max(default_tolerance(settings, now),
                                  thresholds::continuation::most_loss * now.standard.estimate);
    if (now.captured > now.standard.captured || now.estimate > bound)
      fault = "the waves have left the earlier solution's faces";
    else if (now.pitot_error < refinement::pitot_error && settings.tolerance == 0)
      return {Move::accept};
  }
  const std::optional<Action> next = fault.empty() ? proceed(settings, now, outcome) : std::nullopt;
  return next.value_or(Action{Move::start_afresh, fault + "; starting afresh"});
}

/// A lower degree takes the oscillations out. Degree 0 is the surest, but would undo a 3D search.
int degree_for_retry(const Situation& now) {
  if (tactics(now.dimension).searches) return std::min(now.degree, 1);
  return now.local_retries == 0 && now.degree > 1 ? 1 : 0;
}

}  // namespace

Action standard_strategy(const Settings& settings, const Situation& now, Outcome outcome) {
  if (now.continued) return go_on_continuing(settings, now, outcome);
  if (outcome == Outcome::solved && find_fault(now, outcome).empty()) {
    if (const std::string shortfall = find_shortfall(now); !shortfall.empty()) {
      if (!needs_tracking(now)) return {Move::capture, shortfall};
      return {Move::cut_again,
              "recovery: " + shortfall + "; starting again from a finer capture"};
    }
  }
  if (const std::optional<Action> next = proceed(settings, now, outcome)) return *next;
  if (now.cut) return recover_on_cut_mesh(settings, now, outcome);
  const int attempts = tactics(now.dimension).attempts;
  const std::string fault = find_fault(now, outcome);
  if (!may_retry_locally(settings, now, outcome))
    return retreat(settings, now, fault, attempts, " from the first mesh");
  const int degree = degree_for_retry(now);
  return {Move::retry_locally, fmt::format("recovery: {}; going back to degree {}", fault, degree),
          degree};
}

Action paper_strategy(const Settings& settings, const Situation& now, Outcome outcome) {
  if (const std::optional<Action> next = proceed(settings, now, outcome)) return *next;
  return retreat(settings, now, find_fault(now, outcome), tactics(now.dimension).attempts,
                 settings.objective == Objective::deviation
                     ? ", with the default objective at degree 0"
                     : " from the first mesh");
}

Action fixed_mesh_strategy(const Settings& settings, const Situation& now, Outcome outcome) {
  if (const std::optional<Action> next = proceed(settings, now, outcome)) return *next;
  return retreat(settings, now, find_fault(now, outcome), 1, "");
}

Action viscous_strategy(const Settings& settings, const Situation& now, Outcome outcome) {
  namespace limit = thresholds::layers;
  if (!now.viscous) {
    Settings start = settings;
    start.tolerance = 0;  // That is for the walls.
    Action action = standard_strategy(start, now, outcome);
    if (action.move == Move::accept) action = {Move::turn_viscous, {}, 0, 0, action.going_back};
    return action;
  }
  const std::string fault = find_fault(now, outcome);
  const bool can_capture = settings.from_waves && now.dimension == 2;
  if ((outcome == Outcome::settled || outcome == Outcome::solved) && now.unphysical == 0) {
    const bool asked = settings.tolerance > 0;
    const double tolerance = asked ? settings.tolerance : limit::tolerance[std::min(now.degree, 4)];
    const bool spent =
        now.refinements >= (asked ? refinement::asked_rounds : limit::rounds) ||
        (asked ? now.elements > settings.most_elements : now.nodes > limit::most_nodes);
    if (now.wall_error > tolerance && settings.adaptation && now.dimension == 2 && !spent) {
      return {Move::refine_layers,
              fmt::format("the error on the walls is up to {:.1e}, above {:.1e}", now.wall_error,
                          tolerance),
              0, limit::marked * tolerance};
    }
    if (outcome == Outcome::settled) return {Move::finish};
    if (!fault.empty()) return {can_capture ? Move::capture : Move::fail, fault};
    return asked && now.wall_error > tolerance ? stop_refining(settings, now.wall_error)
                                               : Action{Move::accept};
  }
  if (const std::optional<Action> next = proceed(settings, now, outcome)) return *next;
  if (can_capture && now.earlier_estimate == 0) return {Move::capture, fault};
  if (now.mesh_moves && outcome != Outcome::solved)
    return {Move::hold_mesh, "recovery: " + fault + "; holding the mesh"};
  if (now.earlier_estimate == 0) return {Move::fail, fault};
  return {Move::keep_layers, {}, 0, 0, "recovery: " + fault + "; going back to the last solution"};
}

Strategy choose_strategy(const Settings& settings, bool viscous) {
  if (!settings.tracking) return fixed_mesh_strategy;
  if (viscous) return viscous_strategy;
  return settings.edits_mesh() ? standard_strategy : paper_strategy;
}

}  // namespace rankine::driver
