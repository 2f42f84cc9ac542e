#pragma once

#include <string>

namespace rankine::formats {

struct StepUnit {
  std::string name;  ///< In the plural.
  double millimetres;
};

/// The unit of length of the shapes in the text of a STEP file. With none, it is the millimetre.
StepUnit find_step_unit(const std::string& text);

/// Gives each unit as a multiple of a metric one. OpenCASCADE misreads a foot of twelve inches.
std::string flatten_step_units(const std::string& text);

}  // namespace rankine::formats
