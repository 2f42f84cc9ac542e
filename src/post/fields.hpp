// The named quantities that results give at each point.
#pragma once

#include "post/setup.hpp"

namespace rankine::post {

struct Field {
  std::string name;
  int first, size;  ///< Its columns in the row of all values.
  bool vector = false;
};

/// Of a gas: density, velocity, pressure, mach, temperature, total_pressure and entropy. Of any
/// other law: value.
std::vector<Field> list_fields(const Setup& setup);

/// All their values, from primitive variables in the user's units. The entropy is measured from
/// that of the free stream, or with none, from that of a density and a pressure of 1.
Row field_values(const Setup& setup, const Row& primitive);

}  // namespace rankine::post
