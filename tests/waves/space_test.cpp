#include <gtest/gtest.h>

#include <Eigen/Geometry>

#include "mesh/geometry.hpp"
#include "support/cases.hpp"
#include "support/fixtures.hpp"
#include "waves/space/cutting.hpp"
#include "waves/space/remeshing.hpp"
#include "waves/space/tensors.hpp"

namespace rankine::waves::space {
namespace {

/// Checks that the cells are upright, and that just the faces with one cell are on the boundary.
double checked_volume(const Tetrahedralization& mesh) {
  double volume = 0;
  size_t outside = 0;
  for (int t = 0; t < mesh.cell_count(); ++t) {
    EXPECT_GT(mesh.volume(mesh.cells[t]), 0);
    volume += mesh.volume(mesh.cells[t]);
    for (int k = 0; k < 4; ++k) {
      const bool bounds = mesh.across(t, k) == none;
      EXPECT_EQ(bounds, mesh.facet_on(face_of(mesh.cells[t], k)) != none);
      outside += bounds ? 1 : 0;
    }
  }
  EXPECT_EQ(outside, mesh.facets.size());
  return volume;
}

void ask_for(const Tensor& metric, Tetrahedralization& mesh) {
  for (Vertex& vertex : mesh.vertices) vertex.metric = metric;
  remesh(Background(mesh), {}, {5, 0.4}, mesh);
}

Tensor random_metric(double wide, double thin, std::mt19937& random) {
  const Point across = Point(test::random_matrix(3, 1, random)).normalized();
  return Tensor::Identity() / (wide * wide) + across * across.transpose() / (thin * thin);
}

TEST(Tensors, IntersectWithinBoth) {
  std::mt19937 random(2);
  for (int trial = 0; trial < 100; ++trial) {
    const Tensor a = random_metric(1, 0.05, random), b = random_metric(0.5, 0.3, random);
    const Tensor both = intersect(a, b);
    for (const Tensor& one : {a, b})  // It also touches each.
      EXPECT_NEAR(Axes(both - one).values.minCoeff(), 0, 1e-4);
  }
}

TEST(RemeshingInSpace, MeetsRandomSizesAndKeepsTheDomainAndALinearState) {
  std::mt19937 random(3);
  Tetrahedralization mesh(test::load(test::input("wedge_3d.toml")).mesh);
  const double volume = checked_volume(mesh), size = std::cbrt(volume);
  for (Vertex& vertex : mesh.vertices) vertex.state.head(3) = vertex.x;
  for (int trial = 0; trial < 4; ++trial) {
    const Tensor metric = random_metric(size / (trial % 2 == 0 ? 5 : 3), size / 12, random);
    ask_for(metric, mesh);
    ASSERT_NEAR(checked_volume(mesh) / volume, 1, 1e-12);
    const std::vector<Edge> edges = mesh.edges();
    const auto misfits = [&](const Edge& edge) {
      const double length = length_in(metric, mesh.at(edge[1]) - mesh.at(edge[0]));
      return length < 0.5 || length > 1.8;
    };
    EXPECT_LT(std::count_if(edges.begin(), edges.end(), misfits), edges.size() / 20) << trial;
    for (const Vertex& vertex : mesh.vertices)
      ASSERT_LT((vertex.state.head(3) - vertex.x).norm(), 1e-7);
  }
}

TEST(RemeshingInSpace, FollowsACurvedBoundary) {
  const post::Setup setup = test::load(test::input("sphere.toml"));
  const double unit = setup.units.length[0], exact = M_PI * (2.2 * 2.2 * 7.4 - 2) / 12;
  Tetrahedralization mesh(setup.mesh);
  const auto miss = [&] { return std::abs(checked_volume(mesh) * std::pow(unit, 3) - exact); };
  const double before = miss();
  ask_for(Tensor::Identity() * std::pow(unit / 0.2, 2), mesh);
  EXPECT_LT(miss(), before / 5);
  for (const Facet& facet : mesh.facets) {
    if (setup.groups[setup.mesh.patch(facet.surface).group].name != "sphere") continue;
    for (const int v : facet.vertex)
      ASSERT_NEAR(setup.units.position(mesh.at(v).transpose()).norm(), 1, 1e-5);
  }
}

// Before any optimization, each cell is on one side of the shock and has that side's state.
TEST(CutInSpace, PutsFacesOnTheShockOfAWedgeAndOnItsLeadingEdge) {
  const post::Setup setup = test::load(test::input("wedge_3d.toml"));
  const Cut cut =
      cut_along_shocks(setup.model, setup.mesh,
                       capture(setup.model, setup.mesh, 2000, [](auto&) { return true; }), 1);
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
