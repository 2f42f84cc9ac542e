#pragma once

#include "post/outcome.hpp"
#include "rankine/rankine.hpp"

namespace rankine {

struct Solution::State {
  post::Setup setup;
  post::Outcome outcome;
};

}  // namespace rankine
