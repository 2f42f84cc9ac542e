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
  std::string output;  ///< Empty for CASE.out in the working folder.
  int threads = 0;     ///< 0 for all that the process may use.
};

ExitStatus run(const CaseOptions& source, const RunOptions& options);
ExitStatus check(const CaseOptions& source);
std::string version();

}  // namespace rankine::cli
