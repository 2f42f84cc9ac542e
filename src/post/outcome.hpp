#pragma once

#include "post/measures.hpp"

namespace rankine::post {

/// All that a finished or failed run has to tell.
struct Outcome {
  driver::Result result;
  std::vector<tracking::Record> history;
  std::vector<mesh::Side> shock;
  Measures measures;
  std::string backend;
  int threads = 1;
  double seconds = 0;
};

}  // namespace rankine::post
