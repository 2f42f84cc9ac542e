#include <gtest/gtest.h>

#include "case/formula_parser.hpp"
#include "dg/laws.hpp"
#include "mesh/box.hpp"
#include "mesh/shaping.hpp"
#include "support/linearized.hpp"

namespace rankine::dg {
namespace {

using Eigen::VectorXd;
using test::row;
using test::to_host;

/// Compares r_u, r_y, F_u and F_y, each on a random direction, with central differences.
void expect_exact_derivatives(const Model& model, const mesh::Mesh& mesh, std::mt19937& random) {
  const test::Linearized at(model, mesh, 0);
  for (const bool in_nodes : {false, true}) {
    VectorXd v = test::random_matrix(at.n, 1, random);
    (in_nodes ? v.head(at.m) : v.tail(at.n - at.m)).setZero();
    const double h = in_nodes ? 1e-7 : 1e-6;
    const kernels::Residuals plus = at.residuals(h * v), minus = at.residuals(-h * v);
    const VectorXd dr = (to_host(plus.constraint) - to_host(minus.constraint)) / (2 * h);
    EXPECT_LE((at.apply(&Linearization::jacobian, v, at.m) - dr).norm(), 1e-6 * dr.norm());

    const VectorXd df = (to_host(plus.objective) - to_host(minus.objective)) / (2 * h);
    const int rows = at.discretization.shape().objective_rows();
    // All rows together, and then the distortion rows alone, which are much the smaller.
    for (const int stride : {1, rows}) {
      VectorXd w = test::random_matrix(df.size(), 1, random);
      for (int i = 0; i < w.size(); ++i) w[i] *= (i + 1) % stride == 0 ? 1 : 0;
      EXPECT_NEAR(at.apply(&Linearization::objective_transposed, w, at.n).dot(v), w.dot(df),
                  1e-6 * w.cwiseProduct(df).norm());
    }
  }
}

TEST(Derivatives, OfEulerMatchFiniteDifferences) {
  for (const auto& [p, q] : {std::pair(0, 1), {0, 2}, {1, 3}, {2, 1}, {3, 3}, {4, 4}}) {
    SCOPED_TRACE(testing::Message() << "p = " << p << ", q = " << q);
    test::RoughFlow flow(p, q, 10 * p + q);
    expect_exact_derivatives(flow.model, flow.mesh, flow.random);
  }
}

TEST(Derivatives, OnTetrahedraMatchFiniteDifferences) {
  for (const auto& [p, q] : {std::pair(0, 2), {1, 1}, {2, 2}, {3, 3}}) {
    SCOPED_TRACE(testing::Message() << "p = " << p << ", q = " << q);
    test::RoughFlow flow(p, q, 50 + p, 3);
    expect_exact_derivatives(flow.model, flow.mesh, flow.random);
    for (mesh::Cell& cell : flow.mesh.cells) cell.field = cell.field.col(0).eval();
    const Model scalar{advection(row({0.6, 0.64, 0.48})),
                       std::vector<Condition>(6, test::farfield(row({1})))};
    expect_exact_derivatives(scalar, flow.mesh, flow.random);
  }
}

TEST(Derivatives, OfTheOtherLawsMatchFiniteDifferences) {
  test::RoughFlow flow(2, 2, 5);
  for (const auto& [physics, state] : {std::pair(space_time_euler(1.4), row({1, 0.4, 0.8})),
                                       {space_time_burgers(), row({0.7})},
                                       {advection(row({0.6, 0.8})), row({1})}}) {
    const Model model{physics, std::vector<Condition>(4, test::farfield(state))};
    const Row mean = physics->from_primitive(state);
    test::interpolate(flow.mesh, 2, [&](const Row&) -> Row {
      return mean + 0.1 * test::random_matrix(1, mean.size(), flow.random);
    });
    expect_exact_derivatives(model, flow.mesh, flow.random);
  }
}

/// A shaken mesh of (0, 1), with a rough field about the state.
mesh::Mesh rough_interval(int degree, int order, const Row& state, std::mt19937& random) {
  mesh::Mesh mesh = mesh::assemble(mesh::make_box(row({0}), row({1}), 5), {true, true});
  mesh::set_order(mesh, order);
  test::shake(mesh, 0.01 / order, random);
  test::interpolate(mesh, degree, [&](const Row&) -> Row {
    return state + 0.1 * test::random_matrix(1, state.size(), random);
  });
  return mesh;
}

TEST(Derivatives, OfLawsOnAnIntervalFollowASourceThatJumps) {
  std::mt19937 random(31);
  const Formula source =
      cases::parse_formula("(x < 0.47 ? sin(3 * x) : 2 + u^2) + abs(x - 0.1)", {"x", "u"});
  for (const auto& physics : {burgers_1d(), advection(row({-1})), no_flux(1)}) {
    for (const auto& [p, q] : {std::pair(0, 1), {2, 1}, {3, 3}, {6, 2}}) {
      const Model model{physics, std::vector<Condition>(2, test::farfield(row({0.7}))), {source}};
      expect_exact_derivatives(model, rough_interval(p, q, row({0.7}), random), random);
    }
  }
}

TEST(Derivatives, FollowACurvedJumpThroughCurvedTriangles) {
  test::RoughFlow flow(2, 2, 32);
  const std::vector<std::string> names = {"x", "y", "a", "b", "c", "d"};
  for (const char* text : {"x + y^2 / 5 < 0.9 ? a * b : y", "c / a", "y > 0.4 ? d : 0", "x * d"})
    flow.model.source.push_back(cases::parse_formula(text, names));
  flow.model.source_points = 12;
  expect_exact_derivatives(flow.model, flow.mesh, flow.random);
}

TEST(Derivatives, OfInletsAndOutletsMatchFiniteDifferences) {
  test::RoughFlow flow(2, 2, 33);
  flow.model.conditions = {
      test::farfield(row({1.5, 0, 0, 1.4})), test::farfield(row({0, 0, 0, 0.9})),
      test::farfield(row({1.5, 2, 1, 1.4})), test::farfield(row({0, 0, 0, 0.4}))};
  for (int side = 0; side < 4; ++side) {
    flow.model.conditions[side].kind =
        side % 2 == 0 ? kernels::BoundaryKind::total_inlet : kernels::BoundaryKind::pressure_outlet;
  }
  expect_exact_derivatives(flow.model, flow.mesh, flow.random);
}

TEST(Derivatives, OfTheDeviationMatchFiniteDifferences) {
  for (const auto& [p, q] : {std::pair(0, 1), {0, 2}, {1, 1}, {3, 3}}) {
    SCOPED_TRACE(testing::Message() << "p = " << p << ", q = " << q);
    test::RoughFlow flow(p, q, 34);
    flow.model.deviation = {test::random_matrix(2, 4, flow.random)};
    expect_exact_derivatives(flow.model, flow.mesh, flow.random);
    Model line{euler_1d(1.4), std::vector<Condition>(2, test::farfield(row({1, 0.4, 0.8})))};
    line.deviation = {test::random_matrix(2, 3, flow.random)};
    expect_exact_derivatives(line, rough_interval(p, q, row({1, 0.4, 2}), flow.random),
                             flow.random);
  }
}

TEST(Derivatives, OfTheViscousTermsMatchFiniteDifferences) {
  using kernels::Contact;
  for (const auto& [d, p, q] : {std::tuple(2, 0, 1), {2, 1, 2}, {2, 3, 3}, {2, 4, 2}, {3, 2, 2}}) {
    for (const bool sutherland : {false, true}) {
      SCOPED_TRACE(testing::Message() << d << "D, p = " << p << ", q = " << q);
      test::RoughFlow flow(p, q, 70 + p, d);
      // The jumps of the second are on their way to being shocks.
      flow.model.transport = {1.4, 0.72, sutherland ? 0.1 : 6e-4, sutherland ? 0.4 : 0};
      flow.model.transport->axisymmetric = d == 2 && sutherland;
      if (p == 3) flow.model.transport->band = {0.05, {0.1, 0.4}, {0.8, 0.6}, 0.1, 0.3, 0.9, 0.7};
      flow.model.viscosity = p == 1 ? 0.05 : 0;
      std::vector<Condition>& sides = flow.model.conditions;
      sides[test::left].data = sides[test::right].data;
      sides[test::left].contact = sutherland ? Contact::isothermal : Contact::adiabatic;
      sides[test::right].contact = sutherland ? Contact::given : Contact::mirror;
      sides[test::bottom].contact = Contact::stream;
      if (sutherland) {
        sides[test::top].kind = kernels::BoundaryKind::outflow;
        sides[test::top].contact = Contact::exit;
      }
      expect_exact_derivatives(flow.model, flow.mesh, flow.random);
    }
  }
}

TEST(Derivatives, OfEquilibriumAirMatchFiniteDifferences) {
  for (const int d : {2, 3}) {
    test::RoughFlow flow(2, 2, 80, d);
    // About 4500 K, where nitrogen begins to part.
    const AirUnits units{0.01, 2e6};
    flow.model.physics = d == 2 ? equilibrium_air_2d(units) : equilibrium_air_3d(units);
    const Row mean = flow.model.physics->from_primitive(d == 2 ? row({1, 0.9, 0.5, 0.8})
                                                               : row({1, 0.9, 0.5, -0.3, 0.8}));
    test::interpolate(flow.mesh, 2, [&](const Row&) -> Row {
      return mean.cwiseProduct(Row::Ones(d + 2) + 0.1 * test::random_matrix(1, d + 2, flow.random));
    });
    flow.model.conditions[test::bottom].kind = kernels::BoundaryKind::pressure_outlet;
    if (d == 2)
      flow.model.source = flow.model.physics->gas()->area_source(variable(1) + constant(1), 2);
    expect_exact_derivatives(flow.model, flow.mesh, flow.random);
  }
}

void expect_same_products(const Model& model, const mesh::Mesh& mesh, std::mt19937& random) {
  const test::Linearized stored(model, mesh, 0.1), free(model, mesh, 0.1, true);
  const int n = stored.n, m = stored.m;
  const int objective_rows = mesh.size() * stored.discretization.shape().objective_rows();
  const auto expect_same = [&](auto product, int columns, int rows) {
    const VectorXd v = test::random_matrix(columns, 1, random);
    EXPECT_TRUE(free.apply(product, v, rows).isApprox(stored.apply(product, v, rows), 1e-12));
  };
  expect_same(&Linearization::jacobian, n, m);
  expect_same(&Linearization::mesh_jacobian, n, m);
  expect_same(&Linearization::jacobian_transposed, m, n);
  expect_same(&Linearization::objective_transposed, objective_rows, n);
  expect_same(&Linearization::hessian, n, n);
  expect_same(&Linearization::kkt, n + m, n + m);
}

TEST(Derivatives, AreExactWithDampingAndItsPenalty) {
  for (const int dimension : {2, 3}) {
    test::RoughFlow flow(2, 2, 42, dimension);
    for (mesh::Cell& cell : flow.mesh.cells) cell.damping = 5;
    expect_exact_derivatives(flow.model, flow.mesh, flow.random);
  }
}

/// The field must be rough enough for the term to act.
void expect_exact_capturing(Model model, const mesh::Mesh& mesh, std::mt19937& random) {
  const auto residual = [&] {
    const test::Linearized at(model, mesh, 0);
    return to_host(at.residuals(VectorXd::Zero(at.n)).constraint);
  };
  const VectorXd plain = residual();
  // A linear field has only the curvature of its logarithm to show.
  model.capturing = mesh.degree == 1 ? Capturing{1e-5, 200} : Capturing{1e-3, 5};
  EXPECT_GT((residual() - plain).norm(), 1e-3 * plain.norm());
  expect_exact_derivatives(model, mesh, random);
  expect_same_products(model, mesh, random);
}

TEST(Derivatives, OfTheCapturingTermMatchFiniteDifferences) {
  for (const auto& [d, p, q] : {std::tuple(2, 1, 1), {2, 2, 2}, {2, 4, 3}, {3, 1, 2}, {3, 2, 2}}) {
    SCOPED_TRACE(testing::Message() << d << "D, p = " << p << ", q = " << q);
    test::RoughFlow flow(p, q, 90 + p, d);
    expect_exact_capturing(flow.model, flow.mesh, flow.random);
  }
}

TEST(Derivatives, OfTheCapturingOfARoughEntropyMatchFiniteDifferences) {
  test::RoughFlow flow(2, 2, 96, 3);
  const auto strength = [&](double weight) {
    flow.model.capturing = Capturing{1e-3, 5, weight};
    const Discretization discretization(flow.model, flow.mesh, {});
    return discretization.capturing_strength(discretization.pack(flow.mesh)).sum();
  };
  const double by_pressure = strength(0);
  EXPECT_GT(strength(3), 2 * by_pressure);
  expect_exact_derivatives(flow.model, flow.mesh, flow.random);
  expect_same_products(flow.model, flow.mesh, flow.random);
}

TEST(Derivatives, OfTheCapturingOfANegativePressureMatchFiniteDifferences) {
  test::RoughFlow flow(1, 1, 95);
  for (mesh::Cell& cell : flow.mesh.cells) {
    auto state = cell.field.row(0);
    state[3] = 0.9 * state.segment(1, 2).squaredNorm() / (2 * state[0]);
  }
  // With no gain on roughness, only the pressure's bounds act. Node 0 is no point of the fluxes.
  flow.model.capturing = Capturing{HUGE_VAL, 0};
  const Discretization discretization(flow.model, flow.mesh, {});
  EXPECT_GT(discretization.capturing_strength(discretization.pack(flow.mesh)).minCoeff(), 1);
  expect_exact_derivatives(flow.model, flow.mesh, flow.random);
}

TEST(Derivatives, OfTheAreaSourceAreExactAndItMeetsItsFormula) {
  test::RoughFlow flow(2, 2, 97);
  const auto residual = [&] {
    const test::Linearized at(flow.model, flow.mesh, 0);
    return to_host(at.residuals(VectorXd::Zero(at.n)).constraint);
  };
  const VectorXd plain = residual();
  const Formula area = variable(0) * variable(1) + constant(1);
  flow.model.source = flow.model.physics->gas()->area_source(area, 2);
  const VectorXd by_formula = residual();
  flow.model.area = area;
  // The two have different quadrature rules.
  EXPECT_LT((residual() - by_formula).norm(), 1e-5 * (by_formula - plain).norm());
  expect_exact_derivatives(flow.model, flow.mesh, flow.random);
}

TEST(Derivatives, OfTheFluxOfLaxAndFriedrichsMatchFiniteDifferences) {
  for (const int level : {3, 4}) {
    test::RoughFlow flow(2, 2, 95);
    flow.model.physics = flow.model.physics->with_added_dissipation(level);
    expect_exact_derivatives(flow.model, flow.mesh, flow.random);
  }
}

TEST(Operators, AreTheSameWithoutStoredBlocks) {
  for (const auto& [p, q] : {std::pair(0, 2), {1, 1}, {2, 3}, {4, 2}}) {
    SCOPED_TRACE(testing::Message() << "p = " << p << ", q = " << q);
    test::RoughFlow flow(p, q, 40);
    for (const int e : {2, 3, 4}) flow.mesh.cells[e].damping = e;
    expect_same_products(flow.model, flow.mesh, flow.random);
    const Model line{euler_1d(1.4), std::vector<Condition>(2, test::farfield(row({1, 0.4, 0.8})))};
    expect_same_products(line, rough_interval(p, q, row({1, 0.4, 2}), flow.random), flow.random);
  }
  test::RoughFlow block(2, 2, 41, 3);
  expect_same_products(block.model, block.mesh, block.random);
}

TEST(Operators, SatisfyTheirAdjointIdentities) {
  test::RoughFlow flow(2, 3, 6);
  const test::Linearized at(flow.model, flow.mesh, 0.1);
  const VectorXd a = test::random_matrix(at.n + at.m, 1, flow.random);
  const VectorXd b = test::random_matrix(at.n + at.m, 1, flow.random);
  const VectorXd v = a.head(at.n), w = a.tail(at.m);
  const VectorXd jv = at.apply(&Linearization::jacobian, v, at.m);
  const VectorXd jtw = at.apply(&Linearization::jacobian_transposed, w, at.n);
  const VectorXd bv = at.apply(&Linearization::hessian, v, at.n);
  EXPECT_NEAR(w.dot(jv), jtw.dot(v), 1e-12 * jv.norm() * w.norm());
  EXPECT_GT(v.dot(bv), 0);

  const VectorXd ka = at.apply(&Linearization::kkt, a, at.n + at.m);
  EXPECT_LT((ka.head(at.n) - bv - jtw).norm() + (ka.tail(at.m) - jv).norm(), 1e-12 * ka.norm());
  EXPECT_NEAR(b.dot(ka), a.dot(at.apply(&Linearization::kkt, b, at.n + at.m)),
              1e-12 * ka.norm() * b.norm());

  VectorXd nodes_only = v;
  nodes_only.head(at.m).setZero();
  EXPECT_TRUE(at.apply(&Linearization::mesh_jacobian, v, at.m)
                  .isApprox(at.apply(&Linearization::jacobian, nodes_only, at.m), 1e-12));
}

}  // namespace
}  // namespace rankine::dg
