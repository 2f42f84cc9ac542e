#pragma once

#include <optional>
#include <string>
#include <vector>

#include "io/setup.hpp"

namespace rankine::cli {

enum ExitStatus { success = 0, other_failure = 1, bad_input = 2, not_converged = 3 };

struct CaseOptions {
  std::string path;
  std::vector<std::string> overrides;
};

struct RunOptions {
  std::string output;  ///< Empty for a folder named after the case, in the working folder.
  std::string restart;
  bool profile = false;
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

ExitStatus run(const CaseOptions& source, const RunOptions& options);
ExitStatus check(const CaseOptions& source);
ExitStatus study(const CaseOptions& source, const RunOptions& options, const StudyOptions& plan);
ExitStatus sweep(const CaseOptions& source, const RunOptions& options, const SweepOptions& plan);
ExitStatus init(const std::string& example);
std::string version();

/// The case with further overrides, read without notices.
io::Setup load_with(const CaseOptions& source, std::vector<std::string> overrides);

/// Prints a line and flushes it, so that a log can be followed while it grows.
void print_line(const std::string& line);

}  // namespace rankine::cli
