// Parts that only touch, each with facets of its own.
#include "geometry/joints.hpp"

#include <gtest/gtest.h>

#include "formats/filling.hpp"
#include "formats/gmsh_session.hpp"
#include "geometry/domain.hpp"
#include "support/shapes.hpp"

namespace rankine::test {
namespace {

using namespace geometry;

/// A cone, a tube and a boat tail, with a gap behind the cone.
Body assemble(double gap, std::mt19937& random) {
  const std::vector<std::vector<Eigen::Vector2d>> outlines = {
      {{0, 0}, {0.3 - gap, 0.05}, {0.3 - gap, 0}},
      {{0.3, 0}, {0.3, 0.05}, {0.9, 0.05}, {0.9, 0}},
      {{0.9, 0}, {0.9, 0.05}, {1, 0.04}, {1, 0}}};
  Body body;
  for (const auto& outline : outlines) {
    Facets shell = revolve(outline, std::uniform_int_distribution(20, 90)(random));
    const double turn = std::uniform_real_distribution(0.0, 1.0)(random);
    for (Point& x : shell.points) x = Eigen::AngleAxisd(turn, Point::UnitX()) * x;
    const int part = static_cast<int>(body.parts.size());
    for (Triangle& triangle : shell.triangles) triangle.label = part;
    shell.reverse();
    body.facets.append(shell);
    body.parts.push_back(part);
    body.names.push_back(std::to_string(part));
  }
  return body;
}

TEST(Joints, LeaveNoStepBetweenFlushPartsAndNoBaseWithin) {
  for (unsigned seed = 0; seed < 6; ++seed) {
    SCOPED_TRACE(seed);
    std::mt19937 random(seed);
    const Domain domain = surround(assemble(seed < 3 ? 0 : 2e-4, random), {2, seed % 2 == 0}, 4e-4);
    const Enclosure& enclosure = domain.enclosure;
    double tail = 0;
    for (int t = 0; t < enclosure.facets.size(); ++t) {
      const Triangle& facet =
          enclosure.skin.facets().triangles[enclosure.facets.triangles[t].label];
      const Skin::Sheet& sheet = enclosure.skin.sheets()[facet.label];
      if (sheet.part >= domain.body_parts) continue;
      EXPECT_FALSE(sheet.normal) << "an end face shows at " << describe(enclosure.facets.centre(t));
      if (sheet.part == 2) tail += (domain.mirror ? 2 : 1) * enclosure.facets.area(t).norm();
    }
    EXPECT_NEAR(tail / (M_PI * 0.09 * std::hypot(0.1, 0.01)), 1, 0.04);
    const formats::GmshSession session;
    const std::vector<std::vector<int>> groups(domain.names.size(), {0});
    EXPECT_LT(formats::fill(enclosure, groups, {}).mesh.size(), 1500);
  }
}

}  // namespace
}  // namespace rankine::test
