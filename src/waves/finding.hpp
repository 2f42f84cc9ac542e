#pragma once

#include <string>

#include "basis/simplex.hpp"

namespace rankine::waves {

/// Something that the user should know of a flow, at a place.
struct Finding {
  std::string kind;     ///< A name that programs may rely on.
  std::string message;  ///< What is wrong.
  std::string remedy;   ///< May be empty.
  Row where;            ///< In the solver's units.
  int group = -1;       ///< Of the boundary, if it is on one.
};

}  // namespace rankine::waves
