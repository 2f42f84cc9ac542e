#pragma once

#include <string>
#include <vector>

namespace rankine::cli {

enum ExitStatus { success = 0, other_failure = 1, bad_input = 2, not_converged = 3 };

struct CaseOptions {
  std::string path;
  std::vector<std::string> overrides;
};

struct RunOptions {
  std::string output;  ///< Empty for a folder named after the case, in the working folder.
  std::string restart;
  int threads = 0;  ///< 0 for all that the process may use.
};

struct StudyOptions {
  std::vector<int> degrees;  ///< Empty for the case's own.
  int levels = 3;
};

ExitStatus run(const CaseOptions& source, const RunOptions& options);
ExitStatus check(const CaseOptions& source);
ExitStatus study(const CaseOptions& source, const RunOptions& options, const StudyOptions& plan);
ExitStatus init(const std::string& example);
std::string version();

/// Prints a line and flushes it, so that a log can be followed while it grows.
void print_line(const std::string& line);

}  // namespace rankine::cli
