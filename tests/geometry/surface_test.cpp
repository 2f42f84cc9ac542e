// Healing, cutting and smoothing of faceted surfaces.
#include <gmock/gmock.h>

#include "geometry/base.hpp"
#include "geometry/healing.hpp"
#include "geometry/subtraction.hpp"
#include "rankine/error.hpp"
#include "support/shapes.hpp"

namespace rankine::test {
namespace {

using namespace geometry;

Skin skin_of(Facets facets) {
  facets.reverse();
  for (Triangle& own : facets.triangles) own.label = 0;
  Skin skin;
  skin.add(facets, {0});
  return skin;
}

TEST(Healing, GivesBackASolidAtAnySize) {
  std::mt19937 random(1);
  for (const double size : {1e-3, 1.0, 4e3}) {
    for (const double error : {0.0, 1e-7, 1e-5}) {
      Facets solid = ball(8);
      for (Point& x : solid.points) x *= size;
      Facets soup = scatter(solid, error * size, random);
      soup.triangles.push_back(soup.triangles[5]);
      soup.triangles.push_back({{0, 1, 1}});
      const std::vector<Facets> shells = heal(soup);
      ASSERT_EQ(shells.size(), 1U);
      EXPECT_EQ(shells[0].size(), solid.size());
      EXPECT_NEAR(shells[0].volume() / solid.volume(), 1, 1e-4);
    }
  }
}

TEST(Healing, SaysWhereAHoleIs) {
  Facets box = sides_of({Point(0, 0, 0), Point(2, 4, 6)});
  const auto is_top = [](const Triangle& own) { return own.label == 5; };
  box.triangles.erase(std::remove_if(box.triangles.begin(), box.triangles.end(), is_top),
                      box.triangles.end());
  EXPECT_THAT([&] { heal(box); },
              testing::ThrowsMessage<InputError>(testing::HasSubstr("about (1, 2, 6), 4 across")));
}

TEST(Subtraction, LeavesAClosedSurfaceOfTheRightVolume) {
  std::mt19937 random(2);
  std::uniform_real_distribution<double> any(0, 1);
  const auto any_box = [&] {
    const Point corner{any(random), any(random), any(random)};
    return Box(corner,
               corner + Point{any(random), any(random), any(random)} + Point::Constant(0.3));
  };
  for (int trial = 0; trial < 40; ++trial) {
    const Box a = any_box(), b = any_box();
    const Eigen::AngleAxisd turn(6 * any(random), any_box().min().normalized());
    std::array<Facets, 2> solids = {sides_of(a), sides_of(b)};
    for (Facets& solid : solids) {
      for (Point& x : solid.points) x = turn * x;
    }
    const Facets rest = subtract(solids[0], solids[1], 1e-9);
    EXPECT_NO_THROW(find_twins(rest));
    EXPECT_NEAR(rest.volume(), a.volume() - (a.intersects(b) ? a.intersection(b).volume() : 0),
                1e-8);
  }
}

TEST(Skin, IsFarNearerToASphereThanItsFacets) {
  const Skin skin = skin_of(ball(10));
  ASSERT_EQ(skin.sheets().size(), 1U);
  double facets = 0, smooth = 0;
  for (int t = 0; t < skin.facets().size(); ++t) {
    const Point centre = skin.facets().centre(t);
    std::vector<Skin::Side> sides = {skin.side_at(t, centre)};
    facets = std::max(facets, 1 - centre.norm());
    smooth = std::max(smooth, std::abs(1 - skin.meet(centre, sides).norm()));
  }
  EXPECT_LT(smooth, facets / 20);
}

Base base_of(const Skin& skin, bool supersonic) {
  std::vector<double> areas;
  for (const Skin::Sheet& sheet : skin.sheets()) areas.push_back(sheet.area);
  return find_base(skin, areas, supersonic);
}

// The shoulder turns by less than the facets do about the axis.
TEST(Skin, KeepsAShallowShoulder) {
  for (const int sectors : {16, 24, 90}) {
    const Skin skin = skin_of(revolve({{0, 0}, {8, 1}, {20, 1}, {20, 0}}, sectors));
    EXPECT_EQ(skin.sheets().size(), 3U) << sectors;
    const Base base = base_of(skin, false);
    ASSERT_EQ(base.sheets.size(), 1U);
    EXPECT_NEAR(skin.sheets()[base.sheets[0]].centre[0], 20, 1e-9);
  }
}

TEST(Base, IsNoThinEdgeInSubsonicFlow) {
  const Skin slab = skin_of(sides_of({Point(0, 0, 0), Point(1, 0.02, 2)}));
  EXPECT_EQ(base_of(slab, true).sheets.size(), 1U);
  EXPECT_TRUE(base_of(slab, false).empty());
}

TEST(Base, KeepsTheRoundMiddleBetweenThinFins) {
  constexpr int sectors = 48;
  Facets rocket = revolve({{0, 0}, {8, 1}, {20, 1}, {20, 0}}, sectors);
  for (int k = 0; k < sectors; k += sectors / 4) rocket.points[1 + sectors + k].tail<2>() *= 3;
  const Base base = base_of(skin_of(rocket), false);
  EXPECT_TRUE(base.sheets.empty());
  ASSERT_EQ(base.cores.size(), 1U);
  EXPECT_EQ(base.cores[0].size(), sectors - 4U);
}

TEST(Skin, IsAMirrorImageThoughItsFacetsAreNot) {
  Facets cone = revolve({{0, 0}, {4, 1}, {4, 0}}, 31);
  for (Point& x : cone.points) x = Eigen::AngleAxisd(0.3, Point::UnitX()) * x + Point(0, 0, 2);
  EXPECT_NEAR(find_mirror(skin_of(cone)).value_or(Mirror{0, {}}).z, 2, 1e-3);
  for (Point& x : cone.points) x = Eigen::AngleAxisd(0.01, Point::UnitY()) * x;
  EXPECT_FALSE(find_mirror(skin_of(cone)));
}

}  // namespace
}  // namespace rankine::test
