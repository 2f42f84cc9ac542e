#include "driver/accuracy.hpp"

#include <fmt/format.h>

#include "driver/failure.hpp"
#include "driver/goal_refinement.hpp"
#include "outputs/goals.hpp"
#include "tracking/shocks.hpp"
#include "tracking/thresholds.hpp"

namespace rankine::driver {

using namespace tracking;

namespace {

namespace limit = thresholds::accuracy;

/// A round's time is in proportion to this, which is a fit to the factors' cost.
double count_work(const mesh::Mesh& mesh) {
  return std::pow(mesh.size(), mesh.dimension == 3 ? 1.6 : 1.2) *
         std::pow(basis::lagrange(mesh.dimension, mesh.degree + 1).size(), 2.5);
}

class Rounds {
 public:
  Rounds(const dg::Model& model, const Settings& settings, const outputs::Request& request,
         const Accuracy& accuracy, const Watch& watch)
      : model_(model), request_(request), accuracy_(accuracy), watch_(watch), last_{settings} {
    request_.heeds_pressures = !asked_for_;
    observer_ = watch.observer;
    observer_.stop = [this] { return is_interrupted() || is_late(); };
    observer_.pressed = [this] { return is_pressed(); };
  }

  Answer run(const Progress& start) {
    last_ = solve_round(follow_degree(last_.settings, accuracy_, start.mesh), start);
    if (is_late() && last_.answer.result.failure == interruption().reason)
      last_.answer.result.failure = "accuracy.seconds ran out before there was an answer";
    if (!asked_for_ && deserves_goal(last_)) {
      const bool tight = !last_.settings.for_forces && last_.answer.result.has_free_tetrahedra();
      accuracy_.relative = tight ? limit::unasked : limit::unasked_for_forces;
      accuracy_.most_degree = last_.settings.degree;
      watch_.answer(last_.answer);
    }
    if (accuracy_.relative == 0) return std::move(last_.answer);
    if (!last_.answer.estimate) return conclude(last_, "there is no answer");
    best_ = last_;
    observer_.checkpoint = {};  // A round that fails would leave one with no answer in it.
    for (int count = 0; count < limit::most_rounds; ++count) {
      const char* reason = find_reason_to_stop();
      if (reason == nullptr && !improve()) reason = "accuracy.seconds has run out";
      if (reason != nullptr) return conclude(choose_answer(), reason);
    }
    return conclude(choose_answer(), "it is out of rounds");
  }

 private:
  struct Round {
    Settings settings;
    Answer answer = {};
    outputs::Standing standing = {};
    double seconds = 0;
  };

  bool is_interrupted() const { return watch_.observer.stop && watch_.observer.stop(); }
  double seconds_left() const {
    return accuracy_.seconds > 0 ? (1 - limit::reserve) * accuracy_.seconds - watch_.seconds()
                                 : HUGE_VAL;
  }
  bool is_late() const { return seconds_left() < 0; }
  bool is_pressed() {
    const double now = watch_.seconds();
    pressed_ = pressed_ || seconds_left() < limit::rounds_to_end * (now - asked_);
    asked_ = now;
    return pressed_;
  }

  /// Whether the tetrahedra could do without their shocks.
  static bool may_free(const Round& round) {
    const Result& result = round.answer.result;
    return round.settings.for_forces && result.cut &&
           strongest_shock(*round.answer.model.physics, result.mesh) <
               thresholds::precursor::weak_shock;
  }

  /// The mesh is not the user's choice, and was not made to capture its waves well or has left the
  /// force in doubt.
  bool deserves_goal(const Round& round) const {
    const Answer& answer = round.answer;
    const Result& result = answer.result;
    if (!answer.estimate || !round.settings.refines_unasked()) return false;
    if (result.mesh.dimension == 2 && result.cut && !model_.transport && result.mesh.degree > 1 &&
        round.standing.relative - round.standing.lasting > limit::widest_unasked)
      return true;
    if (answer.estimate->pressures.relative > limit::doubtful_probe) return true;
    return (result.has_free_tetrahedra() || may_free(round)) &&
           (round.settings.for_forces || result.has_failed_in_3d() || result.captured);
  }

  Round solve_round(const Settings& settings, const Progress& start) const {
    const double began = watch_.seconds();
    Round round{settings, {solve(model_, start, settings, observer_)}};
    const double solved = watch_.seconds();
    Answer& answer = round.answer;
    const Result& result = answer.result;
    // A captured flow may have ended at a lower degree.
    round.settings.degree = result.mesh.degree;
    round.settings.order = result.mesh.order;
    answer.model = model_as_solved(model_, settings, result);
    answer.parts = outputs::list_parts(request_, answer.model, result);
    answer.sums = outputs::sum_parts(request_, answer.model, result.mesh, answer.parts);
    if (result.converged && !answer.parts.empty()) {
      answer.estimate =
          outputs::estimate_errors(request_, answer.model, settings, result, answer.parts);
      if (result.mesh.degree == 0 && result.mesh.dimension > 1)
        correct_by_solving(settings, answer);
    }
    if (answer.estimate) {
      round.standing = outputs::judge(request_, answer.parts, answer.sums, *answer.estimate);
      if (accuracy_.relative > 0) watch_.answer(answer);
    }
    // The first solve has found the waves too, which no later one repeats.
    const double estimating = watch_.seconds() - solved;
    const double solving = std::min(solved - began, limit::solving * estimating);
    round.seconds = estimating + (start.last_mesh ? solved - began : solving);
    return round;
  }

  /// At degree 0 the shocks may be far from their places, and one step of Newton's method is no
  /// guide to the next degree. So that is solved.
  void correct_by_solving(const Settings& settings, Answer& answer) const {
    Settings linear = settings;
    linear.degree = 1;
    linear.from_waves = linear.can_cut = settings.could_cut && settings.adaptation;
    const Progress start = begin(answer.result.initial, linear);
    const Watch silent{{{}, {}, {}, {}, observer_.stop}, watch_.seconds, {}};
    const Answer next = solve_to_accuracy(model_, start, linear, request_, {}, silent);
    const auto alike = [](const outputs::Part& a, const outputs::Part& b) {
      return a.group == b.group && a.base == b.base;
    };
    const bool known = next.estimate && std::equal(answer.parts.begin(), answer.parts.end(),
                                                   next.parts.begin(), next.parts.end(), alike);
    answer.estimate->changes = known ? next.estimate->changes : std::vector<Row>();
    for (int k = 0; k < answer.sums.rows(); ++k) {
      outputs::Errors& errors = answer.estimate->parts[k];
      if (!known) {
        errors.unknown += errors.size.cwiseMax(errors.size.segment(dg::gauge::force, 3).norm());
      } else if (!answer.parts[k].in_wake) {
        errors.correction = answer.estimate->ratio * (next.sums.row(k) - answer.sums.row(k)) +
                            next.estimate->parts[k].correction;
      }
    }
  }

  const char* find_reason_to_stop() const {
    const outputs::Standing& standing = best_.standing;
    if (standing.steered <= accuracy_.relative) return "";
    if (is_interrupted()) return "it was interrupted";
    if (standing.lasting > std::max(accuracy_.relative, standing.relative / 2))
      return standing.far_field > standing.lasting / 2
                 ? "most of that is the far field's. Raise mesh.radius"
                 : "most of the error is the model's, and not the mesh's";
    // A round of free tetrahedra does not even double them, and costs little if it is not wary.
    const Result& result = last_.answer.result;
    const bool cheap = result.has_free_tetrahedra() && (asked_for_ || !result.has_failed_in_3d());
    const bool dear = result.mesh.dimension == 3 && !result.has_free_tetrahedra();
    const int most = asked_for_ ? last_.settings.most_elements
                     : dear     ? limit::most_unasked_tracked
                                : limit::most_unasked;
    if (result.mesh.size() > (cheap ? std::min(2 * most, Settings().most_elements) : most))
      return "a finer mesh would be too large";
    // Gas that rolls up in spite of all dissipation would do so on the next mesh too.
    if (!asked_for_ && failures_ > 0 && result.has_failed_in_3d())
      return "the flow is not steady on a finer mesh";
    return idle_ >= limit::most_idle ? "refinement has stopped gaining" : nullptr;
  }

  /// The start of the next round, if there can be one. A cautious one halves few cells.
  std::optional<std::pair<Settings, Progress>> plan(bool raises, bool cautious) const {
    Settings settings = last_.settings;
    Progress progress = last_.answer.result;
    // A fresh start would lose what the rounds have gained.
    settings.can_cut = false;
    progress.attempt = std::max(progress.attempt, 1);
    if (failures_ > 0 && progress.has_free_tetrahedra()) progress.note_failure_in_3d();
    const outputs::Standing& standing = last_.standing;
    // An error as large is not the shocks', and needs stretched cells.
    if (standing.relative > limit::unasked && may_free(last_)) progress.shock_free = true;
    const double gain = cautious ? 1 : 2 * standing.steered / accuracy_.relative;
    if (!(raises ? raise_degree(model_, settings, progress)
                 : refine_cells(model_, settings, standing.shares, last_.answer.estimate->other,
                                gain, progress)))
      return std::nullopt;
    return std::pair(settings, std::move(progress));
  }

  bool has_time_for(const mesh::Mesh& mesh) const {
    return seconds_left() > last_.seconds * count_work(mesh) / count_work(last_.answer.result.mesh);
  }

  /// After a round that failed, the next tries the other way, or fewer cells. Returns false if
  /// there is no time for it.
  bool improve() {
    const Answer& answer = last_.answer;
    const bool at_best_degree =
        (answer.result.has_free_tetrahedra() || may_free(last_)) && last_.settings.degree >= 2;
    const bool raises =
        last_.settings.degree < accuracy_.most_degree && !at_best_degree && failures_ < 2 &&
        prefers_degree(answer.model, answer.result, last_.standing.shares) == (failures_ == 0);
    auto next = plan(raises, failures_ > 0);
    if (next && !has_time_for(next->second.mesh)) next = plan(false, true);
    ++idle_;
    ++failures_;
    if (!next) return true;
    const auto& [settings, progress] = *next;
    if (!has_time_for(progress.mesh)) return false;
    Round round = solve_round(settings, progress);
    if (!round.answer.estimate) {
      if (observer_.notice)
        observer_.notice(round.answer.result.failure + "; going back to the last answer");
      return true;
    }
    failures_ = 0;
    last_ = std::move(round);
    // A drag that is mostly error falls with its bar, so that only the force's bar shows the gain.
    if (last_.standing.relative < limit::gain * best_.standing.relative) idle_ = 0;
    if (last_.standing.is_better(best_.standing, asked_for_ ? accuracy_.relative : 0)) {
      best_ = last_;
      idle_ = 0;
    }
    return true;
  }

  /// The bars of free tetrahedra scatter, and a coarse mesh may have the narrowest by chance.
  Round& choose_answer() {
    const bool met = best_.standing.relative <= accuracy_.relative;
    return !met && last_.answer.result.has_free_tetrahedra() &&
                   last_.standing.steered < limit::scatter * best_.standing.steered
               ? last_
               : best_;
  }

  Answer conclude(Round& round, const char* reason) const {
    Answer& answer = round.answer;
    if (!asked_for_) return std::move(answer);
    answer.accuracy_met = answer.estimate && round.standing.relative <= accuracy_.relative;
    answer.shortfall = !answer.estimate
                           ? reason
                           : fmt::format("its error bars are {:.1e} of the loads, and {}",
                                         round.standing.relative, reason);
    return std::move(answer);
  }

  const dg::Model& model_;
  outputs::Request request_;
  Accuracy accuracy_;
  const bool asked_for_ = accuracy_.relative > 0;
  const Watch& watch_;
  Observer observer_;
  Round last_, best_;
  double asked_ = 0;  ///< When the solve last asked whether it is pressed.
  bool pressed_ = false;
  int idle_ = 0, failures_ = 0;
};

}  // namespace

Settings follow_degree(Settings settings, const Accuracy& accuracy, const mesh::Mesh& mesh) {
  if (accuracy.relative > 0 && mesh.degree > settings.degree &&
      mesh.degree <= accuracy.most_degree) {
    settings.degree = mesh.degree;
    settings.order = mesh.order;
  }
  return settings;
}

Answer solve_to_accuracy(const dg::Model& model, const Progress& progress, const Settings& settings,
                         const outputs::Request& request, const Accuracy& accuracy,
                         const Watch& watch) {
  Answer answer = Rounds(model, settings, request, accuracy, watch).run(progress);
  if (answer.estimate && answer.estimate->pressures.relative > limit::doubtful_probe) {
    const outputs::PressureDoubt& doubt = answer.estimate->pressures;
    answer.result.warnings.push_back(
        {"probe",
         fmt::format("the pressure at a probe is in doubt by {:.1f}%", 100 * doubt.relative),
         "Make the elements upstream of it smaller", doubt.place});
  }
  return answer;
}

}  // namespace rankine::driver
