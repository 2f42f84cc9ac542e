// Joins the shells of an assembly, whose facets do not match where their surfaces do.
#pragma once

#include "geometry/skin.hpp"
#include "rankine/error.hpp"

namespace rankine::geometry {

/// What the skin's last shell holds, less the others, which are a body of this size. No gas stays
/// in a pocket that they close off, or in a gap between them that is narrower than `hairline` of
/// that size. Each triangle is labelled by the skin's facet that it lies near.
Facets cut_gas(const Skin& skin, double size, double hairline);

/// Returns work(hairline), for the narrowest at which it throws no InputError. The first closes the
/// gap under the flat root of a fin on a tube.
template <class Work>
auto with_narrowest_hairline(const Work& work) {
  for (const double hairline : {4e-4, 8e-4}) {
    try {
      return work(hairline);
    } catch (const InputError&) {
      continue;
    }
  }
  return work(1.6e-3);
}

}  // namespace rankine::geometry
