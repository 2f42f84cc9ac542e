#pragma once

#include "waves/capture.hpp"

namespace rankine::waves {

/// The dead gas behind a base: slow, spent, and joined to a wall that faces downstream. Inviscid
/// flow has no one steady state there. A jet, a shock layer and the stream are never a part of it.
class Wake {
 public:
  /// `groups` has the boundary group of each patch.
  template <int D>
  Wake(const dg::Model& model, const std::vector<int>& groups, const remeshing::Simplices<D>& mesh);
  Wake(const dg::Model& model, const Captured& captured)
      : Wake(model, captured.groups, captured.mesh) {}

  bool empty() const { return dead_.empty(); }
  bool is_supersonic() const { return supersonic_; }
  /// That of a cell which has these primitive states at these places, one to a row. It is strong in
  /// the wake, and light where a supersonic stream expands into it.
  double damping_for(const Matrix& places, const Matrix& states) const;
  /// Whether it is in or about it, where the waves depend on that gas and are not worth tracking.
  bool surrounds(const mesh::Point& point) const;

 private:
  dg::Gas gas_;
  double most_pressure_ = 0;  ///< The total pressure of its gas is less.
  std::vector<mesh::Point> dead_;
  mesh::Point flow_;  ///< The direction of the mean flow.
  double radius_ = 0;
  bool supersonic_ = false;  ///< Of the stream.
};

}  // namespace rankine::waves
