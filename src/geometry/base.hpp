// A body's base, and the sting that carries it on.
#pragma once

#include "geometry/body.hpp"

namespace rankine::geometry {

/// The flat faces at the tail that face downstream.
struct Base {
  std::vector<int> sheets;
  /// The outlines of the round middles of other sheets, which also end in thin fins.
  std::vector<std::vector<Point>> cores = {};
  Point direction = Point::UnitX();  ///< Out of the body.
  bool last = false;  ///< Whether they are square to x, and no part of the body is behind them.

  bool empty() const { return sheets.empty() && cores.empty(); }
};

/// The skin is that of the body alone. A plate behind a thin edge would take lift from a subsonic
/// wing or fin, so there such an edge is no base.
/// `bare` has each sheet's area that no other part covers.
Base find_base(const Skin& skin, const std::vector<double>& bare, bool supersonic);

/// Carries the base along its direction, and gives the faces that this makes a part of their own.
void add_sting(const Skin& skin, const Base& base, double length, int part, Body& body);

}  // namespace rankine::geometry
