#include "remeshing/fields.hpp"
#include "remeshing/quality.hpp"
#include "support/cases.hpp"
#include "support/fixtures.hpp"
#include "support/simplices.hpp"
#include "waves/space/tetrahedralization.hpp"
#include "waves/triangulation.hpp"

namespace rankine::remeshing {
namespace {

using test::checked_volume;
using waves::Triangulation, waves::space::Tetrahedralization;

template <int D>
Tensor<D> random_metric(double wide, double thin, std::mt19937& random) {
  const Point<D> across = Point<D>(test::random_matrix(D, 1, random)).normalized();
  return Tensor<D>::Identity() / (wide * wide) + across * across.transpose() / (thin * thin);
}

void run(Triangulation& mesh) { mesh.remesh(); }
void run(Tetrahedralization& mesh) { mesh.remesh(Background<3>(mesh), {5, 0.4}); }

template <class Mesh, class Metric>
void ask_for(const Metric& metric, Mesh& mesh) {
  for (auto& vertex : mesh.vertices) vertex.metric = metric;
  run(mesh);
}

template <int D>
double share_of_misfits(const Simplices<D>& mesh, double longest) {
  const std::vector<Edge> edges = mesh.edges();
  const auto misfits = [&](const Edge& edge) {
    return length(mesh, edge) < 0.5 || length(mesh, edge) > longest;
  };
  return double(std::count_if(edges.begin(), edges.end(), misfits)) / double(edges.size());
}

template <int D>
void check_intersections() {
  std::mt19937 random(2);
  for (int trial = 0; trial < 100; ++trial) {
    const Tensor<D> a = random_metric<D>(1, 0.05, random), b = random_metric<D>(0.5, 0.3, random);
    const Tensor<D> both = intersect(a, b);
    for (const Tensor<D>& one : {a, b})  // It also touches each.
      EXPECT_NEAR(Axes<D>(both - one).values.minCoeff(), 0, 1e-4);
  }
}

TEST(Tensors, IntersectWithinBoth) {
  check_intersections<2>();
  check_intersections<3>();
}

TEST(Remeshing, MeetsRandomSizesInAPlaneAndKeepsTheDomainAndALinearState) {
  std::mt19937 random(3);
  Triangulation mesh(test::unit_square(3, 1));
  for (Vertex<2>& vertex : mesh.vertices) vertex.state.head(2) = vertex.x;
  for (int trial = 0; trial < 12; ++trial) {
    const Row draw = test::random_matrix(1, 2, random);
    const double wide = 0.12 + 0.05 * draw[0];
    const Tensor<2> metric = random_metric<2>(wide, wide / (5 + 4 * draw[1]), random);
    ask_for(metric, mesh);
    ASSERT_NEAR(checked_volume(mesh), 1, 1e-12);
    EXPECT_LT(share_of_misfits(mesh, 1.6), 0.03) << trial;
    for (const Vertex<2>& vertex : mesh.vertices) {
      ASSERT_TRUE(vertex.metric.isApprox(metric, 1e-9));
      ASSERT_LT((vertex.state.head(2) - vertex.x).norm(), 1e-7);
    }
  }
}

TEST(Remeshing, MeetsRandomSizesInSpaceAndKeepsTheDomainAndALinearState) {
  std::mt19937 random(3);
  Tetrahedralization mesh(test::load(test::input("wedge_3d.toml")).mesh);
  const double volume = checked_volume(mesh), size = std::cbrt(volume);
  for (Vertex<3>& vertex : mesh.vertices) vertex.state.head(3) = vertex.x;
  for (int trial = 0; trial < 4; ++trial) {
    const Tensor<3> metric = random_metric<3>(size / (trial % 2 == 0 ? 5 : 3), size / 12, random);
    ask_for(metric, mesh);
    ASSERT_NEAR(checked_volume(mesh) / volume, 1, 1e-12);
    EXPECT_LT(share_of_misfits(mesh, 1.8), 0.05) << trial;
    for (const Vertex<3>& vertex : mesh.vertices) {
      ASSERT_TRUE(vertex.metric.isApprox(metric, 1e-4));
      ASSERT_LT((vertex.state.head(3) - vertex.x).norm(), 1e-7);
    }
  }
}

/// Spaces the nodes of the unit sphere's faces evenly. Each version of Gmsh has its own unevenness,
/// which alone leaves the faces some 1e-5 off.
post::Setup with_even_sphere(post::Setup setup) {
  std::vector<mesh::Patch> patches = *setup.mesh.patches;
  const basis::Lagrange& quartic = basis::lagrange(2, 4);
  const Row origin = setup.units.position(Row::Zero(3));
  for (mesh::Patch& patch : patches) {
    if (setup.groups[patch.group].name != "sphere") continue;
    std::vector<Matrix> pieces = patch.surface.pieces();
    for (Matrix& nodes : pieces) {
      const Matrix corners = quartic.values(basis::reference_vertices(2)) * nodes;
      nodes = basis::barycentric(quartic.nodes()) * corners;
      for (auto node : nodes.rowwise())
        node = (setup.units.position(node).normalized() - origin) / setup.units.length[0];
    }
    patch.surface = mesh::Surface(pieces);
  }
  setup.mesh.patches = std::make_shared<const std::vector<mesh::Patch>>(patches);
  return setup;
}

TEST(Remeshing, FollowsACurvedBoundaryInSpace) {
  const post::Setup setup = with_even_sphere(test::load(test::input("sphere.toml")));
  const double unit = setup.units.length[0], exact = M_PI * (2.2 * 2.2 * 7.4 - 2) / 12;
  Tetrahedralization mesh(setup.mesh);
  const auto miss = [&] { return std::abs(checked_volume(mesh) * std::pow(unit, 3) - exact); };
  const double before = miss();
  ask_for(Tensor<3>::Identity() * std::pow(unit / 0.2, 2), mesh);
  EXPECT_LT(miss(), before / 5);
  for (const Facet<3>& facet : mesh.facets) {
    if (setup.groups[setup.mesh.patch(facet.surface).group].name != "sphere") continue;
    for (const int v : facet.vertex)
      ASSERT_NEAR(setup.units.position(mesh.at(v).transpose()).norm(), 1, 1e-5);
  }
}

// The cells on the wall end far thinner than the first mesh's faces stray from it.
TEST(Remeshing, LaysThinTrianglesOnACurvedWall) {
  const post::Setup setup = test::load(test::input("cylinder.toml"));
  const auto offset = [&](const Point<2>& x) -> Point<2> {
    return setup.units.position(x.transpose());
  };
  Triangulation mesh(setup.mesh);
  double radius = HUGE_VAL;
  for (const Vertex<2>& vertex : mesh.vertices) radius = std::min(radius, offset(vertex.x).norm());
  const double unit = radius / setup.units.length[0];
  const auto resize = [&](Vertex<2>& vertex) {
    const Point<2> across = offset(vertex.x).normalized(), along = waves::turned(across);
    const double height = std::abs(offset(vertex.x).norm() / radius - 1);
    vertex.metric = across * across.transpose() / std::pow(unit * (1e-3 + height / 2), 2) +
                    along * along.transpose() / std::pow(unit * (0.04 + height / 2), 2);
  };
  for (Vertex<2>& vertex : mesh.vertices) resize(vertex);
  mesh.remesh(resize);
  checked_volume(mesh);
  EXPECT_LT(share_of_misfits(mesh, 1.6), 0.03);
  for (const Facet<2>& facet : mesh.facets) {
    const mesh::Curve& line = mesh.lines[facet.surface];
    const Row x = mesh.at(facet.vertex[0]).transpose();
    ASSERT_LT((line.at(line.project(x)).position - x).norm(), 1e-7);
  }
}

TEST(Fields, GiveTheGradientOfALinearFieldAndSizesThatGrowSlowly) {
  Triangulation mesh(test::unit_square(6, 1));
  std::vector<double> field;
  for (Vertex<2>& vertex : mesh.vertices) {
    field.push_back(1 + 2 * vertex.x[0] - 3 * vertex.x[1]);
    vertex.metric = waves::round_metric(vertex.x.isZero() ? 0.01 : 10);
  }
  for (const Point<2>& slope : gradients(mesh, field))
    ASSERT_LT((slope - Point<2>(2, -3)).norm(), 1e-12);
  grade(0.5, mesh);
  for (const Vertex<2>& vertex : mesh.vertices) {
    // The way along the edges is no longer than that along the axes.
    const double size = size_of(vertex.metric).trace() / 2;
    EXPECT_GT(size, 0.01 + 0.5 * vertex.x.norm() - 1e-9);
    EXPECT_LT(size, 0.01 + 0.5 * vertex.x.lpNorm<1>() + 1e-9);
  }
}

}  // namespace
}  // namespace rankine::remeshing
