#pragma once

#include "formats/text.hpp"
#include "mesh/outline.hpp"

namespace rankine::formats {

struct Airfoil {
  mesh::Ring ring;  ///< From the trailing edge, all in group 0.
  Row nose, tail;

  double chord() const { return (tail - nose).norm(); }
};

/// From a list of points in Selig's order or in Lednicer's, with the nose at either end. A thin,
/// open trailing edge is closed. Throws InputError with the line or the place of a fault.
Airfoil parse_airfoil(const std::string& text, const Notice& notice);

/// A circle of `radius` chords about the airfoil, in group 1.
mesh::Ring far_field(const Airfoil& airfoil, double radius);

}  // namespace rankine::formats
