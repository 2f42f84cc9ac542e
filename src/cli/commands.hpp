#pragma once

#include <optional>
#include <string>
#include <vector>

#include "case/build.hpp"
#include "cli/log.hpp"
#include "dg/runtime.hpp"

namespace rankine::cli {

enum ExitStatus { success = 0, other_failure = 1, bad_input = 2, not_converged = 3 };

struct CaseOptions {
  std::string path;
  std::vector<std::string> overrides;
};

struct RunOptions {
  std::string output;  ///< Empty for a folder named after the case, in the working folder.
  std::string restart;
  bool profile = false, verbose = false;
  int threads = 0;  ///< 0 for all that the process may use.
};

struct StudyOptions {
  std::vector<int> degrees;  ///< Empty for the case's own.
  int levels = 3;
  std::vector<int> elements;  ///< In place of the levels.
  bool adaptive = false;
};

struct SweepOptions {
  std::vector<int> degrees;  ///< Empty for the case's own.
  std::optional<double> centre;
  double radius = 0.75;  ///< In element widths.
  int points = 61;
  std::string plot = "objective";
};

struct PolarOptions {
  std::string mach, angle, sideslip;  ///< Lists such as "2,3" or "0:8:2"; empty for the case's own.
  std::vector<std::string> vary;      ///< Each is "KEY=LIST".
  bool fields = false;
};

ExitStatus run(const CaseOptions& source, const RunOptions& options);
ExitStatus check(const CaseOptions& source);
ExitStatus study(const CaseOptions& source, const RunOptions& options, const StudyOptions& plan);
ExitStatus sweep(const CaseOptions& source, const RunOptions& options, const SweepOptions& plan);
ExitStatus polar(const CaseOptions& source, const RunOptions& options, const PolarOptions& plan);
ExitStatus init(const std::string& example);
std::string version();

/// The case with further overrides, read without notices.
post::Setup load_with(const CaseOptions& source, std::vector<std::string> overrides);

/// Starts Kokkos with the threads that were asked for, or else with as many as help.
class Threads {
 public:
  Threads(const post::Setup& setup, int asked);
  /// How many the whole program may use.
  static int allowed(int asked);

  bool yield_if_crowded() { return automatic_ && runtime_->yield_if_crowded(); }

 private:
  bool automatic_;
  std::optional<dg::Runtime> runtime_;
};

}  // namespace rankine::cli
