// A solid body in Rankine's axes: its base, and its mirror image.
#pragma once

#include "geometry/skin.hpp"

namespace rankine::geometry {

struct Body {
  Facets facets;                   ///< Closed shells, which face into the body and may overlap.
  std::vector<int> parts;          ///< By label.
  std::vector<std::string> names;  ///< By part.
};

/// The flat faces at the tail that face downstream.
struct Base {
  std::vector<int> sheets;
  Point direction = Point::UnitX();  ///< Out of the body.
  bool last = false;  ///< Whether they are square to x, and no part of the body is behind them.
};

/// The skin is that of the body alone, here and below.
Base find_base(const Skin& skin);

/// Carries the base along its direction, and gives the faces that this makes a part of their own.
void add_sting(const Skin& skin, const Base& base, double length, int part, Body& body);

struct Mirror {
  double z;
  std::vector<Edge> pairs;  ///< The parts that are each other's images.
};

/// Empty unless the body is its own image in a plane of constant z.
std::optional<Mirror> find_mirror(const Skin& skin);

}  // namespace rankine::geometry
