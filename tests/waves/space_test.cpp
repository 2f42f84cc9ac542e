#include <gtest/gtest.h>

#include "mesh/geometry.hpp"
#include "support/cases.hpp"
#include "support/fixtures.hpp"
#include "waves/space/cutting.hpp"

namespace rankine::waves::space {
namespace {

// Before any optimization, each cell is on one side of the shock and has that side's state.
TEST(CutInSpace, PutsFacesOnTheShockOfAWedgeAndOnItsLeadingEdge) {
  const post::Setup setup = test::load(test::input("wedge_3d.toml"));
  const Cut cut = cut_along_shocks(
      setup.model, setup.mesh, capture(setup.model, setup.mesh, 2000, [](auto&) { return true; }));
  EXPECT_EQ(cut.shocks, 1);
  const double angle = 39.3139318448 * M_PI / 180;
  for (const mesh::Cell& cell : cut.mesh.cells) {
    const double pressure = setup.primitive(mesh::mean_field(cut.mesh, cell))[4];
    const bool behind = pressure > 1.35;
    EXPECT_NEAR(pressure, behind ? 1.70658 : 1, 0.05);
    for (const auto node : cell.nodes.rowwise()) {
      const Row x = setup.units.position(node);
      const double depth = x[0] * std::sin(angle) - x[1] * std::cos(angle);
      EXPECT_GT(behind ? depth : -depth, -0.02);
    }
  }
}

}  // namespace
}  // namespace rankine::waves::space
