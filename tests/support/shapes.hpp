// Faceted solids, as a CAD program would save them.
#pragma once

#include <random>

#include "geometry/facets.hpp"

namespace rankine::test {

/// About x, from an outline of (x, radius) that starts and ends on the axis. It faces outward.
inline geometry::Facets revolve(const std::vector<Eigen::Vector2d>& outline, int sectors) {
  geometry::Facets facets;
  const int last = static_cast<int>(outline.size()) - 1;
  for (int ring = 0; ring <= last; ++ring) {
    for (int k = 0; k < (ring % last == 0 ? 1 : sectors); ++k) {
      const double angle = 2 * M_PI * k / sectors, radius = outline[ring][1];
      facets.add({outline[ring][0], radius * std::cos(angle), radius * std::sin(angle)});
    }
  }
  const auto at = [&](int ring, int k) {
    return ring == 0 ? 0 : 1 + (ring - 1) * sectors + (ring == last ? 0 : k % sectors);
  };
  for (int ring = 0; ring < last; ++ring) {
    for (int k = 0; k < sectors; ++k) {
      if (ring > 0) facets.triangles.push_back({{at(ring, k), at(ring, k + 1), at(ring + 1, k)}});
      if (ring + 1 < last)
        facets.triangles.push_back({{at(ring, k + 1), at(ring + 1, k + 1), at(ring + 1, k)}});
    }
  }
  return facets;
}

/// Of radius 1, about the origin.
inline geometry::Facets ball(int rings) {
  std::vector<Eigen::Vector2d> outline;
  for (int k = 0; k <= rings; ++k)
    outline.emplace_back(-std::cos(M_PI * k / rings), std::sin(M_PI * k / rings));
  return revolve(outline, 2 * rings);
}

/// Each triangle gets its own points, up to `error` off. They are shuffled, and some are reversed.
inline geometry::Facets scatter(geometry::Facets facets, double error, std::mt19937& random) {
  std::uniform_real_distribution<double> any(-1, 1);
  std::shuffle(facets.triangles.begin(), facets.triangles.end(), random);
  geometry::Facets soup;
  for (geometry::Triangle own : facets.triangles) {
    for (int& v : own.vertex)
      v = soup.add(facets.points[v] +
                   error * geometry::Point{any(random), any(random), any(random)});
    if (any(random) > 0.6) std::swap(own.vertex[0], own.vertex[1]);
    soup.triangles.push_back(own);
  }
  return soup;
}

}  // namespace rankine::test
