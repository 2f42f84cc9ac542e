#include <gtest/gtest.h>

#include <Eigen/LU>

#include "dg/laws.hpp"
#include "mesh/geometry.hpp"
#include "support/linearized.hpp"

namespace rankine::dg {
namespace {

using test::row;

/// r and R, an element to a row.
std::pair<Matrix, Matrix> residuals(const Model& model, const mesh::Mesh& mesh) {
  const Discretization discretization(model, mesh);
  const kernels::Residuals out = discretization.allocate_residuals();
  discretization.evaluate(discretization.pack(mesh), out);
  return {test::to_host(out.constraint).reshaped<Eigen::RowMajor>(mesh.size(), Eigen::AutoSize),
          test::to_host(out.objective).reshaped<Eigen::RowMajor>(mesh.size(), Eigen::AutoSize)};
}

TEST(Residual, PreservesAFreeStreamOnCurvedMeshes) {
  const Row stream = row({1.1, 0.8, -0.5, 0.6});
  const Model model = test::uniform_stream(stream);
  for (int p = 0; p <= 4; ++p) {
    for (int q = 1; q <= 4; ++q) {
      mesh::Mesh mesh = test::RoughFlow(p, q, 7).mesh;
      test::interpolate(mesh, p, [&](const Row&) { return model.physics->from_primitive(stream); });
      const auto [r, enriched] = residuals(model, mesh);
      EXPECT_LT(r.norm(), 1e-12) << "p = " << p << ", q = " << q;
      EXPECT_LT(enriched.norm(), 1e-11) << "p = " << p << ", q = " << q;
    }
  }
}

TEST(Residual, ConservesMassAndEnergyBetweenWalls) {
  for (int p = 0; p <= 4; ++p) {
    test::RoughFlow flow(p, 3, 8);
    flow.model.conditions.assign(4, {kernels::BoundaryKind::slip_wall, {}});
    const Matrix r = residuals(flow.model, flow.mesh).first;
    // The first test mode is constant, so its rows are the element's net outflow.
    for (const int component : {0, 3}) {
      EXPECT_GT(r.col(component).norm(), 0.01);
      EXPECT_NEAR(r.col(component).sum(), 0, 1e-13) << "p = " << p;
    }
  }
}

TEST(Residual, OfADampedCellHoldsGasToAWallAndLetsItSlide) {
  const auto added_by_damping = [](const Row& stream) -> Row {
    Model model = test::uniform_stream(stream);
    model.conditions[test::left] = {kernels::BoundaryKind::slip_wall, {}};
    mesh::Mesh mesh = test::unit_square(2, 1);
    test::interpolate(mesh, 2, [&](const Row&) { return model.physics->from_primitive(stream); });
    const Matrix before = residuals(model, mesh).first;
    for (mesh::Cell& cell : mesh.cells) cell.damping = mesh::strong_damping;
    return (residuals(model, mesh).first - before).leftCols(4).colwise().sum();
  };
  EXPECT_LT(added_by_damping(row({1, 0, 0.5, 1})).norm(), 1e-13);
  const Row leaving = added_by_damping(row({1, 0.3, 0.5, 1}));
  EXPECT_GT(leaving[1], 0.01);  // The wall takes momentum along its normal, and nothing else.
  EXPECT_NEAR(leaving.norm(), leaving[1], 1e-13);
}

TEST(Residual, OnTetrahedraConservesAndPreservesAFreeStream) {
  const Row stream = row({1.1, 0.8, -0.5, 0.2, 0.6});
  for (int k = 0; k < 12; ++k) {
    const int p = k / 3, q = k % 3 + 1;
    SCOPED_TRACE(testing::Message() << "p = " << p << ", q = " << q);
    test::RoughFlow flow(p, q, 60 + k, 3);
    flow.model.conditions.assign(6, {kernels::BoundaryKind::slip_wall, {}});
    const Matrix mass = residuals(flow.model, flow.mesh).first.col(0);
    EXPECT_GT(mass.norm(), 0.01);
    EXPECT_NEAR(mass.sum(), 0, 1e-13);
    test::interpolate(flow.mesh, p,
                      [&](const Row&) { return flow.model.physics->from_primitive(stream); });
    const auto [r, enriched] = residuals(test::uniform_stream(stream), flow.mesh);
    EXPECT_LT(r.norm() + enriched.norm(), 1e-11);
  }
}

TEST(Residual, ViscousTermsConserveBetweenAdiabaticWalls) {
  for (const int d : {2, 3}) {
    test::RoughFlow flow(2, 2, 11, d);
    Condition wall = test::farfield(Row::Unit(d + 2, 0) + Row::Unit(d + 2, d + 1));
    wall.kind = kernels::BoundaryKind::slip_wall;
    wall.contact = kernels::Contact::adiabatic;
    flow.model.conditions.assign(2 * size_t(d), wall);
    const Matrix inviscid = residuals(flow.model, flow.mesh).first;
    flow.model.transport = {1.4, 0.72, 0.1, 0.4};
    const Matrix added = residuals(flow.model, flow.mesh).first - inviscid;
    EXPECT_LT(added.col(0).norm(), 1e-14);
    EXPECT_GT(added.col(d + 1).norm(), 0.01);
    EXPECT_NEAR(added.col(d + 1).sum(), 0, 1e-13);
  }
}

// Symmetry is what makes the scheme adjoint-consistent, and the sign what makes it stable.
TEST(Residual, DiffusionIsSymmetricAndPositive) {
  for (const auto& [d, p] : {std::pair(2, 0), {2, 1}, {2, 4}, {3, 2}}) {
    test::RoughFlow flow(p, 2, 12, d);
    Model model{no_flux(std::min(d, 2)), std::vector<Condition>(6)};
    if (d == 3) model.physics = advection(row({1, 0, 0}));
    const int nodes = flow.mesh.field_basis().size();
    const Matrix to_modes = basis::orthonormal_modes(d, p).inverse();
    const auto form = [&, size = flow.mesh.size()](const Matrix& u, const Matrix& v) {
      for (int e = 0; e < size; ++e) flow.mesh.cells[e].field = u.row(e).transpose();
      model.viscosity = 0;
      const Matrix rest = residuals(model, flow.mesh).first;
      model.viscosity = 1;
      return (residuals(model, flow.mesh).first - rest)
          .cwiseProduct(v * to_modes.transpose())
          .sum();
    };
    const Matrix u = test::random_matrix(flow.mesh.size(), nodes, flow.random),
                 v = test::random_matrix(flow.mesh.size(), nodes, flow.random);
    EXPECT_GT(form(u, u), 0);
    EXPECT_NEAR(form(u, v), form(v, u), 1e-12 * form(u, u)) << d << "D, p = " << p;
  }
}

TEST(Residual, SumsToTheFluxThroughTheBoundary) {
  test::RoughFlow flow(2, 2, 9);
  // Each side lets in the flux of one state, and ∮ F·n of a uniform state is zero.
  flow.model = test::uniform_stream(row({1, 2, 3, 4}));
  for (Condition& condition : flow.model.conditions) condition.kind = kernels::BoundaryKind::inflow;
  const Matrix r = residuals(flow.model, flow.mesh).first.leftCols(4);
  EXPECT_GT(r.norm(), 1);
  EXPECT_LT(r.colwise().sum().norm(), 1e-12);
}

TEST(Residual, KeepsAStandingObliqueShockExactly) {
  // Mach 2 on a 10 degree ramp. The square is stretched so that its diagonal lies on the shock.
  const double angle = 39.3139318448 * M_PI / 180, turn = 10 * M_PI / 180,
               speed = 2 * std::sqrt(1.4);
  const double slower = speed * std::cos(angle) / std::cos(angle - turn);
  const Row ahead = row({1, speed, 0, 1});
  const Row behind =
      row({1.4584256129, slower * std::cos(turn), slower * std::sin(turn), 1.7065786040});
  Model model = test::uniform_stream(ahead);
  model.conditions[test::bottom] = test::farfield(behind);
  model.conditions[test::right] = {kernels::BoundaryKind::outflow, {}};
  for (const double error : {0.0, 1e-3}) {
    mesh::Mesh mesh = test::mapped_square(3, 2, [&](const Row& x) {
      return row({x[0], x[1] * std::tan(angle + error)});
    });
    mesh.degree = 2;
    for (mesh::Cell& cell : mesh.cells) {
      const Row centre = cell.nodes.colwise().mean();
      const Row state = centre[1] > centre[0] * std::tan(angle) ? ahead : behind;
      cell.field = model.physics->from_primitive(state).replicate(6, 1);
    }
    const auto [r, enriched] = residuals(model, mesh);
    if (error == 0) {
      EXPECT_LT(r.norm() + enriched.norm(), 1e-8);  // The states above have ten digits.
    } else {
      EXPECT_GT(enriched.norm(), 1e-3);
    }
  }
}

TEST(Validity, SeesAnInversionOrANegativeDensityBetweenTheNodes) {
  const Model model = test::uniform_stream(row({1, 0, 0, 1}));
  mesh::Mesh good = test::unit_square(1, 2);
  test::interpolate(good, 2, [](const Row&) { return row({1, 0, 0, 2.5}); });
  const Discretization discretization(model, good);
  EXPECT_TRUE(discretization.valid(discretization.pack(good)));

  // Along face 2, the nodal densities 0.01, 0.01 and 1 dip below zero between the first two.
  mesh::Mesh thin = good;
  const std::vector<int>& nodes = good.field_basis().face_nodes(2);
  thin.cells[0].field(nodes[0], 0) = thin.cells[0].field(nodes[1], 0) = 0.01;
  EXPECT_FALSE(discretization.valid(discretization.pack(thin)));

  mesh::Mesh folded = good;
  folded.cells[0].nodes(nodes[1], 0) = 0.2;
  EXPECT_FALSE(discretization.valid(discretization.pack(folded)));
}

}  // namespace
}  // namespace rankine::dg
