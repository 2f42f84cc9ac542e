#include "tracking/tactics.hpp"

namespace rankine::tracking {
namespace {

Tactics for_segments() {
  Tactics result;
  result.roughness_factor = 5;  // A shock cannot cut off a mere corner of a segment.
  return result;
}

Tactics for_tetrahedra() {
  Tactics result;
  result.first_dissipation = 2;  // Damped sound waves keep a cone of still gas from forming.
  result.balance = {0.2, 0.3, 1.2};
  result.searches = true;
  result.capturing.onset = 0.12;  // Fans have no rays, and damping them would spread their error.
  result.precursor = {5, 3500, 30000, 2, 0.8};
  // A solve takes 6 to 12 steps, each of which costs as much as the precursor.
  result.aligned = {0.1, 1, 0.1, 5};
  return result;
}

}  // namespace

const Tactics& tactics(int dimension) {
  static const std::array<Tactics, 3> table = {for_segments(), Tactics(), for_tetrahedra()};
  return table[dimension - 1];
}

}  // namespace rankine::tracking
