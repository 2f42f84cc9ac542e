// The gas about a body.
#pragma once

#include "geometry/body.hpp"

namespace rankine::geometry {

/// What a domain must serve.
struct Flight {
  double mach = 0;         ///< The least, or 0 for any.
  bool may_halve = false;  ///< Whether the stream is its own mirror image in z.

  bool operator==(const Flight& other) const {
    return mach == other.mach && may_halve == other.may_halve;
  }
};

/// The boundary of a gas, which faces out of it.
struct Enclosure {
  Skin skin;
  Facets facets;              ///< Labelled by the skin's facet that each lies on.
  std::vector<double> sizes;  ///< Of the elements, by sheet.
};

struct Domain {
  Enclosure enclosure;
  /// By part: the body's, and then `sting`, `farfield`, `exit` and `symmetry`. In a half, parts
  /// that are each other's images are one.
  std::vector<std::string> names;
  int body_parts = 0;
  std::optional<double> mirror;  ///< The z of the plane, if only the half above it is kept.
  bool has_base = false;         ///< Whether a base is left out of the boundary.
};

/// See joints.hpp for `hairline`.
Domain surround(Body body, const Flight& flight, double hairline);

/// The body's own surface, without the faces that its parts hide. It has no sizes.
Enclosure unite(const Body& body, double hairline);

/// The space within closed facets, each of whose labels is a part.
Enclosure enclose(const Facets& facets, int labels);

}  // namespace rankine::geometry
