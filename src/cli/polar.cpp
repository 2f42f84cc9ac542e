// polar() of commands.hpp.
#include "job/polar.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>

#include "cli/commands.hpp"
#include "cli/polar_plot.hpp"
#include "cli/result_table.hpp"
#include "cli/signals.hpp"
#include "formats/files.hpp"
#include "formats/tables.hpp"
#include "parallel/launch.hpp"
#include "parallel/team.hpp"
#include "rankine/error.hpp"

namespace rankine::cli {
namespace {

using jobs::PolarPoint;
using State = PolarPoint::State;

constexpr int most_points = 2000;

/// Numbers and ranges FROM:TO:STEP, between commas. A range has its end if a step lands on it.
std::vector<double> parse_list(const char* option, const std::string& text) {
  const auto reject = [&](const char* cause) {
    return InputError(
        fmt::format("{} {}: {}. Write it as 2,3 or as FROM:TO:STEP", option, text, cause));
  };
  std::vector<double> values;
  if (text.empty()) return values;
  for (const std::string_view item : formats::split(text, ",", true)) {
    std::vector<double> range;
    for (const std::string_view word : formats::split(item, ":", true)) {
      const std::optional<double> number = formats::to_number(formats::trim(std::string(word)));
      if (!number) throw reject("it is no list of numbers");
      range.push_back(*number);
    }
    if (range.size() == 1) range = {range[0], range[0], 1};
    if (range.size() != 3) throw reject("a range needs three numbers");
    const double steps = (range[1] - range[0]) / range[2] + 1e-9;
    if (!(steps >= 0 && std::isfinite(steps))) throw reject("its step does not lead to its end");
    if (steps >= most_points) {
      throw InputError(
          fmt::format("{} {}: that is {:.0f} points, and a polar has at most {}. Take a larger "
                      "step, or split it",
                      option, text, std::floor(steps) + 1, most_points));
    }
    // Three steps of 0.1 are to be 0.3, and not its neighbour among the doubles.
    for (int k = 0; k <= steps; ++k)
      values.push_back(std::round(1e9 * (range[0] + k * range[2])) / 1e9 + 0.0);
  }
  return values;
}

std::vector<jobs::Sweep> parse_sweeps(const PolarOptions& plan) {
  std::vector<jobs::Sweep> sweeps;
  if (!plan.sideslip.empty())
    sweeps.push_back({"freestream.sideslip", parse_list("--sideslip", plan.sideslip)});
  for (const std::string& text : plan.vary) {
    const size_t equals = text.find('=');
    if (equals == std::string::npos || equals + 1 == text.size())
      throw InputError(fmt::format("--vary {}: write it as section.key=LIST", text));
    const std::string key = formats::trim(text.substr(0, equals));
    const auto is_same = [&](const jobs::Sweep& sweep) { return sweep.key == key; };
    if (key == "freestream.mach" || key == "freestream.angle")
      throw InputError(fmt::format("--vary {}: use --mach or --angle for that", text));
    if (std::any_of(sweeps.begin(), sweeps.end(), is_same))
      throw InputError(fmt::format("--vary {}: that key is swept twice. Remove one", text));
    sweeps.push_back({key, parse_list("--vary", text.substr(equals + 1))});
  }
  return sweeps;
}

std::string describe(const PolarPoint& point) {
  const std::string start = fmt::format("{:7.4g} {:7.4g}", point.mach, point.angle);
  if (point.state == State::failed)
    return start + point.list_varied() + "  FAILED: " + point.failure;
  std::string line = start;
  for (size_t k = 0; k < point.values.size(); ++k)
    line += fmt::format(" {:10.6f} +/- {:.0e}", point.values[k], point.bars[k]);
  return fmt::format("{} {:5} {:7.1f}{}{}{}{}", line, point.iterations, point.seconds,
                     point.list_varied(), point.resumed ? "  (resumed)" : "",
                     point.warnings.empty() ? "" : "  warning: ", point.warnings);
}

std::string csv_header(const jobs::Polar& polar) {
  std::string text =
      "mach,angle,converged,lift,drag,moment,lift_error,drag_error,moment_error,iterations,seconds,"
      "warnings,failure";
  for (const auto& varied : polar.points()[0].varied) text += "," + formats::csv_text(varied.first);
  for (const std::vector<std::string>& path : polar.details()) {
    const std::string name = fmt::format(
        "{}", fmt::join(path.begin() + (path[0] == "coefficients" ? 1 : 0), path.end(), "."));
    text += "," + formats::csv_text(name) + "," + formats::csv_text(name + "_error");
  }
  return text;
}

std::string csv_row(const PolarPoint& point, size_t details) {
  const bool converged = point.state == State::converged;
  const std::string numbers =
      fmt::format("{:.10g},{:.3g}", fmt::join(point.values, ","), fmt::join(point.bars, ","));
  std::string row =
      fmt::format("{:.10g},{:.10g},{},{},{},{:.3f},{},{}", point.mach, point.angle, converged,
                  converged ? numbers : ",,,,,", point.iterations, point.seconds, point.warnings,
                  formats::csv_text(point.is_done() ? point.failure : "not yet solved"));
  for (const auto& varied : point.varied) row += fmt::format(",{:.10g}", varied.second);
  for (size_t k = 0; k < details; ++k) {
    const bool known = converged && std::isfinite(point.details[k].first + point.details[k].second);
    row += known ? fmt::format(",{:.10g},{:.3g}", point.details[k].first, point.details[k].second)
                 : ",,";
  }
  return row;
}

/// The table, the plots and the log, which the first process keeps.
class Ledger {
 public:
  Ledger(const jobs::Polar& polar, const std::filesystem::path& folder)
      : polar_(polar), table_(folder, "polar", csv_header(polar)), told_(polar.points().size()) {}

  void open() {
    print_line(fmt::format("{:>7} {:>7} {:>10} {:>20} {:>20} {:>15} seconds", "Mach", "angle",
                           "lift", "drag", "moment", "steps"));
    save();
    update();
  }

  /// Enters the points that are newly done.
  void update() {
    bool changed = false;
    for (size_t k = 0; k < told_.size(); ++k) {
      if (told_[k] || !polar_.points()[k].is_done()) continue;
      print_line(describe(polar_.points()[k]));
      told_[k] = changed = true;
    }
    if (changed) save();
  }

 private:
  void save() {
    std::vector<std::string> rows;
    for (const PolarPoint& point : polar_.points())
      rows.push_back(csv_row(point, polar_.details().size()));
    table_.set_rows(rows);
    table_.save_plot(plot_polar(polar_));
  }

  const jobs::Polar& polar_;
  ResultTable table_;
  std::vector<bool> told_;
};

jobs::Job make_job(const PolarPoint& point, bool fields, Threads& threads) {
  jobs::Job job;
  job.fields = fields;
  job.observer.stop = stop_requested;
  job.observer.notice = [&](const std::string& text) {
    print_line(fmt::format("{:7.4g} {:7.4g}  {}", point.mach, point.angle, text));
  };
  job.observer.iteration = [&](const tracking::Record& record) {
    threads.yield_if_crowded();
    show_progress(fmt::format("{:7.4g} {:7.4g}  {} p={}, step {}, |r| {:.1e}", point.mach,
                              point.angle, record.phase, record.degree, record.iteration,
                              record.residual_norm));
  };
  return job;
}

}  // namespace

ExitStatus polar(const CaseOptions& source, const RunOptions& options, const PolarOptions& plan) {
  const std::vector<double> machs = parse_list("--mach", plan.mach),
                            angles = parse_list("--angle", plan.angle);
  const std::vector<jobs::Sweep> sweeps = parse_sweeps(plan);
  auto count =
      static_cast<double>(std::max<size_t>(machs.size(), 1) * std::max<size_t>(angles.size(), 1));
  for (const jobs::Sweep& sweep : sweeps) count *= static_cast<double>(sweep.values.size());
  if (count > most_points)
    throw InputError(fmt::format("a polar has at most {} points. Split it", most_points));
  parallel::Launch::work_alone();
  const cases::CaseFile file = cases::CaseFile::load(source.path, source.overrides);
  jobs::Polar polar(file, machs, angles, sweeps, print_line);
  const std::vector<PolarPoint>& points = polar.points();
  const std::filesystem::path folder =
      options.output.empty() ? file.path().stem().string() + "_polar.out" : options.output;
  const jobs::Claims claims(folder);
  std::optional<Ledger> ledger;
  catch_signals();
  if (parallel::Launch::rank() == 0) {
    ledger.emplace(polar, folder);
    claims.clear();
  }
  polar.resume(folder, plan.fields);
  if (ledger) ledger->open();
  parallel::Team team(polar.count_solvers(Threads::allowed(options.threads)));
  const auto catch_up = [&](bool ended = false) {
    if (parallel::Launch::rank() == 0) {
      polar.follow(claims, ended);
      ledger->update();
    }
    return stop_requested();
  };
  Threads threads(polar.setup(0), options.threads);
  for (std::optional<size_t> next; !catch_up() && (next = polar.take(claims));)
    polar.solve(*next, folder, claims, make_job(points[*next], plan.fields, threads));
  team.gather(catch_up);
  if (parallel::Launch::rank() > 0) return success;
  catch_up(true);
  claims.clear();
  for (const PolarPoint& point : points) {
    if (point.unwritten) throw formats::WriteError(point.failure);
  }
  print_line("polar.csv, polar.svg and each point's results are in " + folder.string());
  const auto missing = std::count_if(points.begin(), points.end(), [](const PolarPoint& point) {
    return point.state != State::converged;
  });
  const auto is_accurate = [](const PolarPoint& point) { return point.accurate; };
  if (missing == 0 && std::all_of(points.begin(), points.end(), is_accurate)) return success;
  if (missing == 0) {
    fmt::print(stderr, "rankine: the points with the warning 'accuracy' miss accuracy.relative\n");
    return not_converged;
  }
  fmt::print(stderr, "rankine: {} of {} points {}. The same command goes on with them\n", missing,
             points.size(), stop_requested() ? "are left" : "did not converge");
  return not_converged;
}

}  // namespace rankine::cli
