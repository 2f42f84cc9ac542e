// Adds a conservation law div F(u) = 0 in one to three dimensions, of which one may be time,
// with no edit to Rankine. docs/library.md lists the members that a law needs.
#pragma once

#include "law/instantiate.hpp"
#include "rankine/rankine.hpp"

namespace rankine {

using kernels::BoundaryKind;
using kernels::entropy_fixed_abs;
using kernels::open_boundary_flux;
using kernels::ScalarLaw;
using kernels::smooth_abs;
using kernels::value_of;

/// Compiles the element kernels for a law, in the caller's program.
template <class Definition>
Law make_law(const Definition& definition) {
  static_assert(Definition::dimension <= 3, "meshes have one to three dimensions");
  return kernels::instantiate(definition);
}

}  // namespace rankine
