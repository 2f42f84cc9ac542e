#pragma once

#include <functional>

#include "waves/wake.hpp"

namespace rankine::waves {

/// Gives the cells of a cut mesh fields of degree 1, from states at points within them.
class FieldSamples {
 public:
  FieldSamples(const dg::Physics& physics, const mesh::Mesh& mesh);

  /// `state` gives the primitive variables at a point. A cell in the wake is damped.
  void fit(const Wake& wake, mesh::Cell& cell, const std::function<Row(const Row&)>& state) const;

 private:
  const dg::Physics& physics_;
  Matrix to_places_, to_field_;
};

}  // namespace rankine::waves
