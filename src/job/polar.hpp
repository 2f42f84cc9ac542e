// A case at several Mach numbers, angles and values of other keys, each in a folder of its own.
#pragma once

#include "case/build.hpp"
#include "job/claims.hpp"
#include "job/job.hpp"

namespace rankine::jobs {

/// A key of the case, with the values that it takes.
struct Sweep {
  std::string key;
  std::vector<double> values;
};

struct PolarPoint {
  enum class State { waiting, taken, converged, failed };  ///< Taken: by another process.

  double mach, angle;
  std::vector<std::pair<std::string, double>> varied = {};  ///< Each sweep's key and value.
  State state = State::waiting;
  bool accurate = true;    ///< False if it missed accuracy.relative.
  bool resumed = false;    ///< Whether an earlier run had solved it.
  bool unwritten = false;  ///< Whether it failed since its results could not be written.
  /// Lift, drag and moment, and their error bars.
  std::array<double, 3> values = {}, bars = {};
  /// Those of Polar::details(), each with its error bar; NaN where the summary has none.
  std::vector<std::pair<double, double>> details = {};
  int iterations = 0;
  double seconds = 0;
  std::string warnings = {};  ///< Their kinds.
  std::string failure = {};

  bool is_done() const { return state == State::converged || state == State::failed; }
  std::string name() const;
  /// With a space before each.
  std::string list_varied() const;
};

class Polar {
 public:
  /// An empty list stands for the case's own value. Throws InputError if the case is wrong at any
  /// point, or has no coefficients.
  Polar(const cases::CaseFile& file, const std::vector<double>& machs, std::vector<double> angles,
        const std::vector<Sweep>& sweeps, const formats::Notice& notice);

  /// By the sweeps, then by Mach number, and then by angle.
  const std::vector<PolarPoint>& points() const { return points_; }
  const post::Setup& setup(size_t point) const { return setups_[point]; }

  /// The other results of each point, by their paths in its summary.
  const std::vector<std::vector<std::string>>& details() const { return details_; }

  /// Takes up the points that an earlier run of the same case has solved in the folder, with
  /// their fields if those are wanted.
  void resume(const std::filesystem::path& folder, bool fields);
  /// How many processes should share the waiting points, on so many threads.
  int count_solvers(int threads) const;
  /// Claims the waiting point that is nearest to a solved one. The first is the middle one, or the
  /// farthest from those taken. Empty if none waits.
  std::optional<size_t> take(const Claims& claims);
  /// From its nearest solved neighbour. If the observer stops it, it goes on waiting. The job
  /// gives the observer and what to write.
  void solve(size_t point, const std::filesystem::path& folder, const Claims& claims, Job job);
  /// Learns what the other processes have done. Once they have all `ended`, a point that is still
  /// taken has failed.
  void follow(const Claims& claims, bool ended = false);

 private:
  void add_points(const cases::CaseFile& file, PolarPoint point, const std::vector<double>& machs,
                  const std::vector<double>& angles, const formats::Notice& notice);
  void read_summary(const std::string& text, PolarPoint& point) const;
  std::optional<size_t> next() const;
  std::optional<size_t> nearest_solved(size_t point) const;
  double rank_as_first(size_t point) const;
  void choose_start(size_t point, const std::filesystem::path& folder, Job& job) const;
  double distance(size_t a, size_t b) const;
  std::string stamp(size_t point, const std::string& summary) const;

  std::vector<PolarPoint> points_;
  std::vector<post::Setup> setups_;
  std::vector<std::vector<std::string>> details_;
  std::vector<std::string> keys_;  ///< By point: the values of its case.
};

}  // namespace rankine::jobs
