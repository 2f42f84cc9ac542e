#include <gtest/gtest.h>

#include "mesh/geometry.hpp"
#include "support/cases.hpp"
#include "support/fixtures.hpp"
#include "support/simplices.hpp"
#include "waves/cutting.hpp"
#include "waves/embedding.hpp"

namespace rankine::waves {
namespace {

TEST(Embedding, KeepsRandomCrossingLinesThroughRemeshing) {
  std::mt19937 random(4);
  for (int trial = 0; trial < 20; ++trial) {
    Triangulation mesh(test::unit_square(12, 1));
    Graph graph;
    for (int k = 0; k < 3; ++k) {
      Ridge& wave = graph.waves.emplace_back();
      for (const double x : {0.15, 0.85}) {
        const Point place(x, 0.5);
        const Point shift =
            Point(test::random_matrix(1, 2, random).row(0)).cwiseProduct(Point(0.1, 0.4));
        graph.nodes.push_back({locate(mesh, place + shift, 0)});
        wave.stations.push_back({graph.nodes.back().place});
        wave.stations.back().node = static_cast<int>(graph.nodes.size()) - 1;
      }
    }
    const std::vector<int> lines = embed(graph, mesh);
    for (Vertex& vertex : mesh.vertices) vertex.metric = round_metric(0.2);
    mesh.remesh();
    ASSERT_NEAR(test::checked_volume(mesh), 1, 1e-12);
    for (size_t k = 0; k < lines.size(); ++k) {
      double length = 0;
      for (const Facet& facet : mesh.facets)
        length += facet.surface == lines[k] ? mesh.normal(facet.vertex).norm() : 0;
      EXPECT_NEAR(length, length_of(graph.waves[k]), 0.02) << trial;
    }
  }
}

struct Precursor {
  explicit Precursor(const char* name)
      : setup(test::load(test::input(name))),
        captured(capture(setup.model, setup.mesh, 1200, [](const Captured&) { return true; })),
        graph(extract_waves(setup.model, captured)) {}

  /// Both ends of each wave of a kind, in the user's units, the one with the lesser x + y first.
  std::vector<std::array<Point, 2>> ends(WaveKind kind) const {
    std::vector<std::array<Point, 2>> found;
    for (const Ridge& wave : graph.waves) {
      if (wave.kind != kind) continue;
      const Point a = setup.units.position(wave.stations.front().place.x.transpose()),
                  b = setup.units.position(wave.stations.back().place.x.transpose());
      found.push_back(a.sum() < b.sum() ? std::array{a, b} : std::array{b, a});
    }
    return found;
  }

  post::Setup setup;
  Captured captured;
  Graph graph;
};

TEST(Precursor, FindsAShockAndItsReflection) {
  const Precursor precursor("reflection.toml");
  const auto shocks = precursor.ends(WaveKind::shock);
  ASSERT_EQ(shocks.size(), 2U);
  const Point foot(1 / std::tan(32.2404001827 * M_PI / 180), 1);
  const int incident = shocks[0][0].norm() < shocks[1][0].norm() ? 0 : 1;
  EXPECT_LT(shocks[incident][0].norm(), 1e-12);
  EXPECT_LT((shocks[incident][1] - foot).norm(), 0.03);
  EXPECT_EQ(shocks[1 - incident][0], shocks[incident][1]);
  EXPECT_TRUE(precursor.ends(WaveKind::slip_line).empty());
}

TEST(Precursor, FindsTheThreeWavesOfAShockTube) {
  const Precursor precursor("sod.toml");
  const auto speeds = [&](WaveKind kind) {
    std::vector<double> found;
    for (const auto& [a, b] : precursor.ends(kind)) found.push_back((b[0] - a[0]) / (b[1] - a[1]));
    std::sort(found.begin(), found.end());
    return found;
  };
  ASSERT_EQ(speeds(WaveKind::shock).size(), 1U);
  ASSERT_EQ(speeds(WaveKind::slip_line).size(), 1U);
  ASSERT_GE(speeds(WaveKind::fan_edge).size(), 3U);
  EXPECT_NEAR(speeds(WaveKind::shock)[0], 1.75216, 0.03);
  EXPECT_NEAR(speeds(WaveKind::slip_line)[0], 0.92745, 0.03);
  EXPECT_NEAR(speeds(WaveKind::fan_edge).front(), -1.18322, 0.15);
  EXPECT_NEAR(speeds(WaveKind::fan_edge).back(), -0.07027, 0.15);
}

TEST(Precursor, GivesEachCellOfTheCutMeshTheStateOfItsOwnSide) {
  const Precursor precursor("wedge.toml");
  const mesh::Mesh cut =
      cut_along(precursor.setup.model, precursor.setup.mesh, precursor.captured, precursor.graph);
  for (const mesh::Cell& cell : cut.cells) {
    ASSERT_TRUE(mesh::is_valid(cut, cell));
    const Row x = precursor.setup.units.position(cell.nodes.colwise().mean());
    const bool behind = x[1] < x[0] * std::tan(39.3139318448 * M_PI / 180);
    EXPECT_NEAR(precursor.setup.primitive(mesh::mean_field(cut, cell))[3], behind ? 1.70658 : 1,
                0.06);
  }
}

}  // namespace
}  // namespace rankine::waves
