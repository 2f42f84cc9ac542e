#pragma once

#include <stdexcept>

namespace rankine {

/// A fault in what the user gave: a case file, a mesh or an argument. The message names the
/// place, the cause and the remedy. The program exits with status 2 on it.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace rankine
