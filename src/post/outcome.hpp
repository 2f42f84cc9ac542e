#pragma once

#include "post/measures.hpp"

namespace rankine::post {

/// What one round of refinement gave.
struct Round {
  int elements = 0, degree = 0;
  double seconds = 0;
  std::vector<Figure> figures;
};

Round summarize_round(const Setup& setup, const driver::Answer& answer, double seconds);
std::string describe(const Round& round);

/// All that a finished or failed run has to tell.
struct Outcome {
  driver::Result result;
  std::vector<tracking::Record> history;
  std::vector<mesh::Side> shock;
  Measures measures;
  std::vector<Round> rounds;
  std::optional<bool> accuracy_met;  ///< Empty if none was asked.
  std::string shortfall;             ///< Why it is not met.
  std::string backend;
  int threads = 1;
  double seconds = 0;

  bool succeeded() const { return result.converged && accuracy_met.value_or(true); }
};

}  // namespace rankine::post
