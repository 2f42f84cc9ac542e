// A solid body in Rankine's axes: its parts, and its mirror image.
#pragma once

#include "geometry/skin.hpp"

namespace rankine::geometry {

struct Body {
  Facets facets;                   ///< Closed shells, which face into the body and may overlap.
  std::vector<int> parts;          ///< By label.
  std::vector<std::string> names;  ///< By part.
};

struct Mirror {
  double z;
  std::vector<Edge> pairs;  ///< The parts that are each other's images.
};

/// Of the body's own skin. Empty unless that is its own image in a plane of constant z.
std::optional<Mirror> find_mirror(const Skin& skin);

}  // namespace rankine::geometry
