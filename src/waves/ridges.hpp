// Follows the shocks and slip lines of a captured solution.
#pragma once

#include "waves/gas.hpp"
#include "waves/rays.hpp"
#include "waves/wake.hpp"

namespace rankine::waves {

enum class WaveKind { shock, slip_line, fan_edge };

/// A cut across a captured wave.
struct Station {
  Place place;                   ///< Its middle.
  Point normal = Point::Zero();  ///< From `low` to `high`.
  double width = 0;
  /// The states on its two sides, by their pressure for a shock and their entropy for a slip line.
  State low = State::Ones(), high = State::Ones();
  int node = none;  ///< Set once the ridges are joined, where one ends or another meets it.
};

struct Ridge {
  WaveKind kind = WaveKind::shock;
  std::vector<Station> stations;
};

/// The ridges of one kind, the strongest first. Each stops a little short of the boundary, of
/// another ridge or of a sharp bend, at a wake, or where it fades.
std::vector<Ridge> trace_ridges(const Gas& gas, const Triangulation& mesh, const Wake& wake,
                                WaveKind kind);

/// The point of a ridge that is nearest to a given one.
struct Nearest {
  double distance = HUGE_VAL;
  int segment = 0;  ///< It lies between this station and the next.
  double part = 0;

  int station() const { return segment + (part > 0.5 ? 1 : 0); }
};
Nearest nearest_on(const Ridge& ridge, const Point& point);

double length_of(const Ridge& ridge);

}  // namespace rankine::waves
