#include "driver/accuracy.hpp"

#include <fmt/format.h>

#include "driver/goal_refinement.hpp"
#include "outputs/goals.hpp"
#include "tracking/run.hpp"

namespace rankine::driver {

using namespace tracking;

namespace {

namespace limit = thresholds::accuracy;

class Rounds {
 public:
  Rounds(const dg::Model& model, const Settings& settings, const outputs::Request& request,
         const Accuracy& accuracy, const Watch& watch)
      : model_(model), request_(request), accuracy_(accuracy), watch_(watch), last_{settings} {
    observer_ = watch.observer;
    observer_.stop = [this] { return is_interrupted() || is_late(); };
  }

  Answer run(const Progress& start) {
    last_ = solve_round(follow_degree(last_.settings, accuracy_, start.mesh), start);
    if (is_late() && !last_.answer.result.converged)
      last_.answer.result.failure = "accuracy.seconds ran out before there was an answer";
    if (accuracy_.relative == 0) return std::move(last_.answer);
    if (!last_.answer.estimate) return conclude(last_, "there is no answer");
    best_ = last_;
    observer_.checkpoint = {};  // A round that fails would leave one with no answer in it.
    for (int count = 0; count < limit::most_rounds; ++count) {
      if (const char* reason = find_reason_to_stop()) return conclude(best_, reason);
      improve();
    }
    return conclude(best_, "it is out of rounds");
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

  Round solve_round(const Settings& settings, const Progress& start) const {
    const double began = watch_.seconds();
    Round round{settings, {solve(model_, start, settings, observer_)}};
    Answer& answer = round.answer;
    const Result& result = answer.result;
    // A captured flow may have ended at a lower degree.
    round.settings.degree = result.mesh.degree;
    round.settings.order = result.mesh.order;
    answer.model = model_as_solved(model_, settings, result);
    answer.parts = outputs::list_parts(request_, answer.model, result);
    answer.sums = outputs::sum_parts(request_, answer.model, result.mesh, answer.parts);
    if (result.converged && !answer.parts.empty()) {
      answer.estimate = outputs::estimate_errors(request_, answer.model, settings, result,
                                                 answer.parts, answer.sums);
      if (result.mesh.degree == 0 && result.mesh.dimension > 1)
        correct_by_solving(settings, answer);
    }
    if (answer.estimate && accuracy_.relative > 0) {
      round.standing = outputs::judge(request_, answer.parts, answer.sums, *answer.estimate);
      watch_.answer(answer);
    }
    round.seconds = watch_.seconds() - began;
    return round;
  }

  /// At degree 0 the shocks may be far from their places, and one step of Newton's method is no
  /// guide to the next degree. So that is solved.
  void correct_by_solving(const Settings& settings, Answer& answer) const {
    Settings linear = settings;
    linear.degree = 1;
    linear.from_waves = linear.can_cut =
        settings.refines_unasked() && model_.source.empty() == model_.area.empty();
    const Progress start = begin(answer.result.initial, linear);
    const Watch silent{{{}, {}, {}, {}, observer_.stop}, watch_.seconds, {}};
    const Answer next = solve_to_accuracy(model_, start, linear, request_, {}, silent);
    const auto alike = [](const outputs::Part& a, const outputs::Part& b) {
      return a.group == b.group && a.base == b.base;
    };
    const bool known = next.estimate && std::equal(answer.parts.begin(), answer.parts.end(),
                                                   next.parts.begin(), next.parts.end(), alike);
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
    if (seconds_left() < limit::slowdown * last_.seconds) return "accuracy.seconds has run out";
    if (standing.lasting > std::max(accuracy_.relative, standing.relative / 2))
      return "most of the error is the model's, and not the mesh's";
    if (last_.answer.result.mesh.size() > last_.settings.most_elements)
      return "a finer mesh would be too large";
    return idle_ >= limit::most_idle ? "refinement has stopped gaining" : nullptr;
  }

  /// After a round that failed, the next tries the other way, or fewer cells.
  void improve() {
    Settings settings = last_.settings;
    Progress progress = last_.answer.result;
    // A fresh start would lose what the rounds have gained.
    settings.can_cut = false;
    progress.attempt = 1;
    const outputs::Standing& standing = last_.standing;
    const bool prefers_degree = settings.degree < 2 || is_spread(standing.shares);
    const bool raises = settings.degree < accuracy_.most_degree && failures_ < 2 &&
                        prefers_degree == (failures_ == 0);
    const double gain = failures_ > 0 ? 1 : 2 * standing.steered / accuracy_.relative;
    ++idle_;
    ++failures_;
    if (!(raises ? raise_degree(model_, settings, progress)
                 : refine_cells(model_, settings, standing.shares, gain, progress)))
      return;
    Round round = solve_round(settings, progress);
    if (!round.answer.estimate) {
      if (observer_.notice)
        observer_.notice(round.answer.result.failure + "; going back to the last answer");
      return;
    }
    failures_ = 0;
    last_ = std::move(round);
    if (last_.standing.steered >= best_.standing.steered) return;
    best_ = last_;
    idle_ = 0;
  }

  Answer conclude(Round& round, const char* reason) const {
    Answer& answer = round.answer;
    answer.accuracy_met = answer.estimate && round.standing.relative <= accuracy_.relative;
    answer.shortfall = !answer.estimate
                           ? reason
                           : fmt::format("its error bars are {:.1e} of the loads, and {}",
                                         round.standing.relative, reason);
    return std::move(answer);
  }

  const dg::Model& model_;
  const outputs::Request& request_;
  const Accuracy& accuracy_;
  const Watch& watch_;
  Observer observer_;
  Round last_, best_;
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

dg::Model model_as_solved(const dg::Model& given, const Settings& settings,
                          const Progress& progress) {
  const Observer silent;
  Run run{given, settings, silent, progress, 0};
  run.update_model();
  return run.model;
}

Answer solve_to_accuracy(const dg::Model& model, const Progress& progress, const Settings& settings,
                         const outputs::Request& request, const Accuracy& accuracy,
                         const Watch& watch) {
  return Rounds(model, settings, request, accuracy, watch).run(progress);
}

}  // namespace rankine::driver
