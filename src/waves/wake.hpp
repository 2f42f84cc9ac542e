#pragma once

#include "waves/capture.hpp"

namespace rankine::waves {

/// The dead gas behind a base: slow, spent, and joined to a wall that faces downstream. Inviscid
/// flow has no one steady state there. A jet, a shock layer and the stream are never a part of it.
class Wake {
 public:
  /// That of its cells, which marks them too.
  static constexpr double damping = 1.5 * mesh::strong_damping;

  /// `groups` has the boundary group of each patch.
  template <int D>
  Wake(const dg::Model& model, const std::vector<int>& groups, const remeshing::Simplices<D>& mesh);
  Wake(const dg::Model& model, const Captured& captured)
      : Wake(model, captured.groups, captured.mesh) {}

  bool empty() const { return dead_.empty(); }
  /// Whether the gas of this primitive state at this point is a part of it.
  bool holds(const mesh::Point& point, const Row& state) const;
  /// Whether it is in or about it, where the waves depend on that gas and are not worth tracking.
  bool surrounds(const mesh::Point& point) const;

 private:
  dg::Gas gas_;
  double most_pressure_ = 0;  ///< The total pressure of its gas is less.
  std::vector<mesh::Point> dead_;
  mesh::Point flow_;  ///< The direction of the mean flow.
  double radius_ = 0;
};

}  // namespace rankine::waves
