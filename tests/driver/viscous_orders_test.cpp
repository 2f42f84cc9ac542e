// The viscous terms against closed forms, on fixed meshes.
#include <fmt/format.h>
#include <gtest/gtest.h>

#include "basis/quadrature.hpp"
#include "case/formula_parser.hpp"
#include "dg/laws.hpp"
#include "mesh/geometry.hpp"
#include "support/cases.hpp"
#include "support/fixtures.hpp"

namespace rankine::test {
namespace {

using dg::constant, dg::Formula;

/// The top wall moves. With R = 1, c_p is 3.5.
constexpr const char* couette = R"toml(
  mesh.box = [[0, 0], [1, 1]]
  physics = { equations = "navier_stokes", gas_constant = 1 }
  transport = { law = "constant", viscosity = 0.2, prandtl = 0.7 }
  define.heat = "1 + 0.5 * y + 0.7 * 4 / 7 * y * (1 - y)"
  exact = { velocity = ["2 * y", 0], pressure = 1, temperature = "heat" }
  output.probes = [[0.45, 0.0], [0.45, 1.0]]
  [boundary]
  left = { type = "farfield", velocity = ["2 * y", 0], pressure = 1, temperature = "heat" }
  right = { type = "farfield", velocity = ["2 * y", 0], pressure = 1, temperature = "heat" }
  bottom = { type = "no_slip_wall", temperature = 1 }
  top = { type = "no_slip_wall", temperature = 1.5, velocity = [2, 0] })toml";

/// The root mean square error of the velocity and of θ = p / ρ. `exact` gives primitive states, in
/// the solver's units. Where viscosity rules, the pressure has the error of the stress, which is a
/// gradient.
double error_of(const dg::Physics& physics, const mesh::Mesh& mesh, const Field& exact) {
  const Matrix points = basis::quadrature(2, 12).points;
  double squares = 0;
  for (const mesh::Cell& cell : mesh.cells) {
    const Matrix x = mesh.geometry_basis().values(points) * cell.nodes,
                 u = mesh.field_basis().values(points) * cell.field;
    for (int q = 0; q < x.rows(); ++q) {
      const Row w = physics.to_primitive(u.row(q)), right = exact(x.row(q));
      squares +=
          row({w[1] - right[1], w[2] - right[2], w[3] / w[0] - right[3] / right[0]}).squaredNorm();
    }
  }
  return std::sqrt(squares / mesh.size());
}

TEST(Couette, ConvergesAtTheDesignOrder) {
  const Scratch folder;
  for (int p = 1; p <= 4; ++p) {
    std::vector<double> errors;
    for (const int elements : {32, 128}) {
      const Solved run = solve(
          folder.write("couette.toml", couette),
          {fmt::format("mesh.elements={}", elements), fmt::format("discretization.degree={}", p)});
      ASSERT_CONVERGED(run);
      const post::Units& units = run.setup.units;
      errors.push_back(
          units.speed *
          error_of(*run.setup.model.physics, run.result.mesh, [&](const Row& x) -> Row {
            return dg::evaluate(run.setup.exact, units.position(x)).cwiseQuotient(units.primitive);
          }));
    }
    RecordProperty(fmt::format("order_{}", p), std::to_string(std::log2(errors[0] / errors[1])));
    EXPECT_GT(std::log2(errors[0] / errors[1]), p + 0.75) << "p = " << p;
  }
}

TEST(Couette, HasTheExactShearAndHeatFlux) {
  const Scratch folder;
  const Solved run =
      solve(folder.write("couette.toml", couette), {"mesh.elements=72", "discretization.degree=4"});
  ASSERT_CONVERGED(run);
  // The conductivity is 1, and dT/dy is 0.9 below and 0.1 above.
  for (const auto& [probe, wall, sign, heat] :
       {std::tuple(0, "bottom", 1, 0.9), {1, "top", -1, -0.1}}) {
    const post::WallLoad &load = run.measures.wall_probes.at(probe),
                         &bar = run.measures.wall_probe_errors.at(probe);
    EXPECT_NEAR(load.shear[0], sign * 0.4, 1e-5);
    EXPECT_NEAR(load.heat_flux, heat, 1e-5);
    EXPECT_NEAR(load.heat_flux, heat, bar.heat_flux);
    EXPECT_NEAR(run.measures.loads.at(wall).force[0], sign * 0.4, 1e-5);
    EXPECT_NEAR(run.measures.loads.at(wall).heat, heat, 1e-5);
  }
}

TEST(Couette, HoldsOnTetrahedraWithAnAdiabaticWall) {
  const Scratch folder;
  const Solved run = solve(folder.write("block.toml", R"toml(
    mesh = { box = [[0, 0, 0], [1, 1, 0.5]], elements = 48 }
    physics = { equations = "navier_stokes", gas_constant = 1 }
    transport = { law = "constant", viscosity = 0.2, prandtl = 0.7 }
    define.heat = "1 + 0.1 * (1 - y^2)"
    discretization.degree = 3
    output.probes = [[0.4, 0.0, 0.2], [0.4, 1.0, 0.2]]
    [boundary]
    left = { type = "farfield", velocity = ["y", 0, 0], pressure = 1, temperature = "heat" }
    right = { type = "farfield", velocity = ["y", 0, 0], pressure = 1, temperature = "heat" }
    bottom = "no_slip_wall"
    top = { type = "no_slip_wall", temperature = 1, velocity = [1, 0, 0] }
    back = "symmetry"
    front = "symmetry")toml"));
  ASSERT_CONVERGED(run);
  EXPECT_NEAR(run.setup.gas()->temperature(run.measures.probes[0]), 1.1, 1e-4);
  EXPECT_NEAR(run.measures.wall_probes.at(0).shear[0], 0.2, 5e-4);
  EXPECT_EQ(run.measures.wall_probes.at(0).heat_flux, 0);
  EXPECT_NEAR(run.measures.wall_probes.at(1).heat_flux, 0.2, 2e-3);
}

/// The source that makes a smooth state solve the equations, by symbolic derivatives of their
/// fluxes. About an axis, which is at y = -1, they are those of div(r F) = (0, 0, p − τ_θθ, 0).
dg::Model manufacture(const std::vector<Formula>& w, bool axisymmetric) {
  const kernels::Transport transport{1.4, 0.72, 0.1, 0.4, axisymmetric, -1};
  const auto d = dg::derivative;
  const Formula &rho = w[0], &u = w[1], &v = w[2], &theta = w[3], p = rho * theta;
  const Formula r = axisymmetric ? dg::variable(1) + constant(1) : constant(1);
  const Formula spread = axisymmetric ? v / r : constant(0);
  const Formula mu = constant(0.1) * theta * dg::apply(kernels::Operation::sqrt, {theta}) /
                     (theta + constant(0.4));
  const Formula bulk = (d(u, 0) + d(v, 1) + spread) / constant(3), two = constant(2);
  const Formula xx = two * mu * (d(u, 0) - bulk), yy = two * mu * (d(v, 1) - bulk),
                xy = mu * (d(u, 1) + d(v, 0));
  const Formula enthalpy = constant(3.5) * theta + (u * u + v * v) / two,
                k = mu * constant(3.5 / 0.72);
  const std::array<Formula, 4> f = {rho * u, rho * u * u + p - xx, rho * u * v - xy,
                                    rho * u * enthalpy - u * xx - v * xy - k * d(theta, 0)};
  const std::array<Formula, 4> g = {rho * v, rho * u * v - xy, rho * v * v + p - yy,
                                    rho * v * enthalpy - u * xy - v * yy - k * d(theta, 1)};
  dg::Model model{dg::euler_2d(1.4), std::vector<dg::Condition>(4, {kernels::BoundaryKind::farfield,
                                                                    {rho, u, v, p},
                                                                    kernels::Contact::given})};
  model.transport = transport;
  model.source = model.physics->gas()->area_source(r, 2);
  for (int a = 0; a < 4; ++a) model.source[a] = model.source[a] + d(f[a], 0) + d(g[a], 1);
  if (!axisymmetric) return model;
  for (int a = 0; a < 4; ++a) model.source[a] = model.source[a] + g[a] / r;
  model.source[2] = model.source[2] - (p - two * mu * (spread - bulk)) / r;
  return model;
}

TEST(Manufactured, ConvergesAtTheDesignOrderOnCurvedMeshes) {
  std::vector<Formula> w;
  for (const char* text : {"1 + sin(x + y) / 5", "0.6 + sin(x - y) / 5", "cos(x + 2 * y) / 5",
                           "1 + cos(2 * x - y) / 5"})
    w.push_back(cases::parse_formula(text, {"x", "y"}));
  for (const auto& [p, axisymmetric] :
       {std::pair(1, false), {2, false}, {3, false}, {4, false}, {2, true}}) {
    const dg::Model model = manufacture(w, axisymmetric);
    const auto exact = [&](const Row& x) {
      return model.physics->from_primitive(dg::evaluate(model.conditions[0].data, x));
    };
    std::vector<double> errors;
    for (const int n : {3, 6}) {
      tracking::Progress start;
      start.mesh = mapped_square(n, std::max(p, 2), [](const Row& x) -> Row {
        return x + 0.08 * row({std::sin(3 * x[1]), std::sin(3 * x[0])});
      });
      interpolate(start.mesh, p, exact);
      start.phase = tracking::Phase::finish;
      tracking::Settings settings;
      settings.tracking = false;
      settings.degree = p;
      const driver::Result result = driver::solve(model, start, settings, {});
      ASSERT_TRUE(result.converged) << result.failure;
      errors.push_back(error_of(*model.physics, result.mesh, [&](const Row& x) {
        return dg::evaluate(model.conditions[0].data, x);
      }));
    }
    RecordProperty(fmt::format("order_{}_{}", p, axisymmetric),
                   std::to_string(std::log2(errors[0] / errors[1])));
    EXPECT_GT(std::log2(errors[0] / errors[1]), p + 0.75) << "p = " << p << ", " << errors[1];
  }
}

TEST(Becker, HasTheExactProfileOfAShock) {
  // Mach 2, with ρ = u = 1 ahead. At a Prandtl number of 3/4 the total enthalpy is constant.
  constexpr double last = 0.375, enthalpy = 0.5 + 3.5 / 5.6, viscosity = 0.1;
  const auto place = [&](double u) {
    return (std::log(1 - u) - last * std::log(u - last)) / (1 - last) * 8 * 1.4 * viscosity /
           (3 * 2.4);
  };
  const auto end = [&](const char* side, double u) {
    return fmt::format(
        "boundary.{} = {{ type = 'farfield', density = {}, velocity = [{}], temperature = {} }}\n",
        side, 1 / u, u, (enthalpy - u * u / 2) / 3.5);
  };
  const Scratch folder;
  const Solved run = solve(folder.write(
      "becker.toml",
      fmt::format("mesh = {{ interval = [{}, {}], elements = 40 }}\n"
                  "physics = {{ equations = 'navier_stokes', gas_constant = 1 }}\n"
                  "transport = {{ law = 'constant', viscosity = {}, prandtl = 0.75 }}\n"
                  "output.probes = [[{}], [{}], [{}]]\n",
                  place(0.99), place(0.38), viscosity, place(0.9), place(0.7), place(0.5)) +
          end("left", 0.99) + end("right", 0.38)));
  ASSERT_CONVERGED(run);
  for (int k = 0; k < 3; ++k) EXPECT_NEAR(run.measures.probes[k][1], 0.9 - 0.2 * k, 1e-5);
}

}  // namespace
}  // namespace rankine::test
