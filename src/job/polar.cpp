#include "job/polar.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <nlohmann/json.hpp>
#include <set>

#include "arrays.hpp"
#include "dg/runtime.hpp"
#include "formats/checkpoint.hpp"
#include "formats/files.hpp"
#include "formats/summary.hpp"
#include "job/output_folder.hpp"
#include "rankine/error.hpp"

namespace rankine::jobs {
namespace {

namespace fs = std::filesystem;
using State = PolarPoint::State;

/// In a point's folder: the checksum of the case and of the summary that it gave.
constexpr const char* stamp_name = "solved";

/// The memory that a point may come to need.
constexpr double bytes_in_2d = 1e9, bytes_in_3d = 6e9;

std::string summarize_failure(const std::string& cause, bool unwritten = false) {
  return nlohmann::json{{"converged", false}, {"failure", cause}, {"unwritten", unwritten}}.dump(
      -1, ' ', false, nlohmann::json::error_handler_t::replace);
}

std::string read_if_there(const fs::path& path) {
  std::error_code ignored;
  return fs::is_regular_file(path, ignored) ? formats::read_file(path, "result") : "";
}

std::vector<std::vector<std::string>> list_details(const post::Setup& setup) {
  using Role = outputs::Request::Role;
  std::vector<std::vector<std::string>> paths;
  for (const char* name : {"axial", "normal", "centre_of_pressure"})
    paths.push_back({"coefficients", name});
  for (const char* name : {"side", "roll", "yaw"}) {
    if (setup.dimension == 3) paths.push_back({"coefficients", name});
  }
  for (size_t k = 0; k < setup.groups.size(); ++k) {
    const std::string group = setup.groups[k].label();
    const Role role = setup.condition_names[k].empty() ? Role::none : setup.request.roles[k];
    for (const char* name : {"lift", "drag", "moment"}) {
      if (role == Role::wall) paths.push_back({"wall_coefficients", group, name});
    }
    if (role == Role::wall && setup.viscous()) paths.push_back({"heat_load", group});
    for (const char* name : {"mass_flow", "total_pressure", "thrust"}) {
      if (role == Role::opening) paths.push_back({"boundaries", group, name});
    }
  }
  for (const char* name : {"lift", "drag", "moment", "axial", "normal"}) {
    if (setup.request.neighbours && !setup.axisymmetric)
      paths.push_back({"derivatives", "angle", name});
  }
  return paths;
}

double look_up(const nlohmann::json& root, const std::vector<std::string>& path) {
  const nlohmann::json* node = &root;
  for (const std::string& name : path) {
    if (!node->contains(name)) return NAN;
    node = &node->at(name);
  }
  return node->is_number() ? node->get<double>() : NAN;
}

}  // namespace

std::string PolarPoint::name() const {
  std::string text = fmt::format("mach{:.10g}_angle{:.10g}", mach, angle);
  for (const auto& [key, value] : varied)
    text += fmt::format("_{}{:.10g}", key.substr(key.rfind('.') + 1), value);
  return text;
}

std::string PolarPoint::list_varied() const {
  std::string text;
  for (const auto& [key, value] : varied) text += fmt::format(" {}={:.6g}", key, value);
  return text;
}

Polar::Polar(const cases::CaseFile& file, const std::vector<double>& machs,
             std::vector<double> angles, const std::vector<Sweep>& sweeps,
             const formats::Notice& notice) {
  if (angles.empty()) angles = {file["freestream.angle"].number};
  std::set<std::string> said;
  const formats::Notice once = [&](const std::string& text) {
    if (said.insert(text).second) notice(text);
  };
  std::vector<PolarPoint> rows = {{0, 0}};
  for (const Sweep& sweep : sweeps) {
    for (const PolarPoint& row : std::exchange(rows, {})) {
      for (const double value : std::set(sweep.values.begin(), sweep.values.end()))
        rows.emplace_back(row).varied.emplace_back(sweep.key, value);
    }
  }
  for (const PolarPoint& row : rows) add_points(file, row, machs, angles, once);
  details_ = list_details(setups_[0]);
}

void Polar::add_points(const cases::CaseFile& file, PolarPoint point,
                       const std::vector<double>& machs, const std::vector<double>& angles,
                       const formats::Notice& notice) {
  cases::CaseFile swept = file;
  for (const auto& [key, value] : point.varied)
    swept = swept.with({fmt::format("{}={}", key, value)});
  std::shared_ptr<const cases::FirstMesh> kept;
  for (const double mach : machs.empty() ? std::set{0.0} : std::set(machs.begin(), machs.end())) {
    const cases::CaseFile row =
        machs.empty() ? swept
                      : swept.with({fmt::format("freestream.mach={}", mach)}, {"freestream.speed"});
    for (const double angle : std::set(angles.begin(), angles.end())) {
      const cases::CaseFile own = row.with({fmt::format("freestream.angle={}", angle)});
      const post::Setup& setup =
          setups_.emplace_back(cases::make_setup(own, notice, {{}, {}, &kept}));
      const std::vector<std::string>& types = setup.condition_names;
      if (!setup.has_walls() || std::none_of(types.begin(), types.end(), post::is_wall))
        throw InputError(file.path().string() + ": a polar needs a body. Give it a slip_wall");
      point.mach = setup.freestream->mach;
      point.angle = angle;
      points_.push_back(point);
      keys_.push_back(own.with({}, {"solver.max_iterations"}).canonical());
    }
  }
}

void Polar::read_summary(const std::string& text, PolarPoint& point) const {
  const nlohmann::json summary = nlohmann::json::parse(text);
  point.state = summary.at("converged").get<bool>() ? State::converged : State::failed;
  point.iterations = summary.value("iterations", 0);
  point.seconds = summary.value("seconds", 0.0);
  point.failure = summary.value("failure", "");
  point.unwritten = summary.value("unwritten", false);
  if (point.state == State::failed) return;
  const std::array names = {"lift", "drag", "moment"};
  for (size_t k = 0; k < names.size(); ++k) {
    point.values[k] = summary.at("coefficients").at(names[k]);
    point.bars[k] = summary.at("uncertainty").at("coefficients").at(names[k]);
  }
  point.details.clear();
  for (const std::vector<std::string>& path : details_)
    point.details.emplace_back(look_up(summary, path), look_up(summary.at("uncertainty"), path));
  point.accurate = summary.value("accuracy_met", true);
  std::set<std::string> kinds;
  if (!point.accurate) kinds.insert("accuracy");
  for (const nlohmann::json& warning : summary.at("warnings"))
    kinds.insert(warning.at("kind").get<std::string>());
  point.warnings = fmt::format("{}", fmt::join(kinds, " "));
}

std::string Polar::stamp(size_t point, const std::string& summary) const {
  const post::Setup& own = setups_[point];
  return formats::checksum(
             keys_[point] + summary +
             formats::encode_checkpoint(own, driver::begin(own.mesh, own.settings), {})) +
         "\n";
}

void Polar::resume(const fs::path& folder, bool fields) {
  for (size_t k = 0; k < points_.size(); ++k) {
    const fs::path own = folder / points_[k].name();
    const std::string summary = read_if_there(own / "summary.json");
    if (summary.empty() || read_if_there(own / stamp_name) != stamp(k, summary)) continue;
    if (fields && !fs::exists(own / "report.html")) continue;
    read_summary(summary, points_[k]);
    points_[k].resumed = true;
  }
}

/// In degrees, of which a tenth of the Mach number or of any other value counts as ten.
double Polar::distance(size_t a, size_t b) const {
  double sum = std::abs(points_[a].angle - points_[b].angle) +
               100 * std::abs(std::log(points_[a].mach / points_[b].mach));
  for (size_t k = 0; k < points_[a].varied.size(); ++k) {
    const auto& [key, own] = points_[a].varied[k];
    const double other = points_[b].varied[k].second, change = std::abs(own - other);
    if (change > 0)
      sum +=
          key == "freestream.sideslip" ? change : 200 * change / (std::abs(own) + std::abs(other));
  }
  return sum;
}

std::optional<size_t> Polar::nearest_solved(size_t point) const {
  std::optional<size_t> nearest;
  for (size_t k = 0; k < points_.size(); ++k) {
    if (points_[k].state != State::converged) continue;
    if (!nearest || distance(k, point) < distance(*nearest, point)) nearest = k;
  }
  return nearest;
}

// A mesh serves the better, the nearer a point is to that for which it was cut. After a failure the
// mildest flow is the safer start.
double Polar::rank_as_first(size_t point) const {
  double farthest = 0, to_taken = HUGE_VAL;
  for (size_t k = 0; k < points_.size(); ++k) {
    if (points_[k].state == State::failed) return std::abs(points_[point].angle);
    if (points_[k].state == State::taken) to_taken = std::min(to_taken, distance(point, k));
    farthest = std::max(farthest, distance(point, k));
  }
  return to_taken < HUGE_VAL ? -to_taken : farthest;
}

std::optional<size_t> Polar::next() const {
  std::optional<size_t> best;
  double least = HUGE_VAL;
  for (size_t k = 0; k < points_.size(); ++k) {
    if (points_[k].state != State::waiting) continue;
    const std::optional<size_t> solved = nearest_solved(k);
    const double away = solved ? distance(k, *solved) : rank_as_first(k);
    if (away < least - 1e-9) best = k;
    least = std::min(least, away);
  }
  return best;
}

void Polar::choose_start(size_t point, const fs::path& folder, Job& job) const {
  const std::optional<size_t> near = nearest_solved(point);
  if (!near) return;
  job.neighbour = read_if_there(folder / points_[*near].name() / "checkpoint");
  job.neighbour_model = setups_[*near].model;
}

int Polar::count_solvers(int threads) const {
  if (!kernels::on_host) return 1;
  const auto waits = [](const PolarPoint& point) { return point.state == State::waiting; };
  const double bytes = setups_[0].dimension == 3 ? bytes_in_3d : bytes_in_2d;
  const auto count = static_cast<int>(std::count_if(points_.begin(), points_.end(), waits));
  return std::max(1, std::min({threads, count, static_cast<int>(dg::Runtime::memory() / bytes)}));
}

std::optional<size_t> Polar::take(const Claims& claims) {
  for (;;) {
    follow(claims);
    const std::optional<size_t> point = next();
    if (!point || claims.take(*point)) return point;
  }
}

void Polar::solve(size_t point, const fs::path& folder, const Claims& claims, Job job) {
  job.output = folder / points_[point].name();
  std::string summary;
  try {
    choose_start(point, folder, job);
    const post::Outcome outcome = run_job(setups_[point], job);
    if (!outcome.result.converged && job.observer.stop && job.observer.stop())
      return claims.give_back(point);
    summary = formats::summary_json(setups_[point], outcome);
    read_summary(summary, points_[point]);
    if (outcome.result.converged)
      formats::write_file(job.output / stamp_name, stamp(point, summary));
  } catch (const std::exception& error) {
    summary = summarize_failure(error.what(),
                                dynamic_cast<const formats::WriteError*>(&error) != nullptr ||
                                    dynamic_cast<const FolderError*>(&error) != nullptr);
    read_summary(summary, points_[point]);
  }
  claims.finish(point, summary);
}

void Polar::follow(const Claims& claims, bool ended) {
  for (size_t k = 0; k < points_.size(); ++k) {
    PolarPoint& point = points_[k];
    if (point.is_done()) continue;
    point.state = claims.is_taken(k) ? State::taken : State::waiting;
    if (point.state == State::waiting) continue;
    if (const std::optional<std::string> summary = claims.result(k)) {
      read_summary(*summary, point);
    } else if (ended) {
      read_summary(summarize_failure("its process was killed, perhaps for want of memory"), point);
    }
  }
}

}  // namespace rankine::jobs
