// read_physics() of steps.hpp.
#include <fmt/format.h>

#include <cmath>

#include "case/boundary_setup.hpp"
#include "case/steps.hpp"
#include "dg/air.hpp"
#include "dg/laws.hpp"
#include "element/source.hpp"
#include "rankine/error.hpp"

namespace rankine::cases {
namespace {

using dg::constant, dg::Formula, dg::variable;

void read_air(const CaseFile& file, Setup& setup) {
  const Value name = file["physics.gas"];
  if (setup.equations != "euler")
    name.reject("is equilibrium_air, which is built for euler alone. Use \"perfect\"");
  if (setup.spacetime || setup.dimension == 1)
    name.reject("is equilibrium_air, which is built for steady flow in 2D and 3D. Use \"perfect\"");
  for (const char* key : {"physics.gamma", "physics.gas_constant"})
    file.forbid(key, "the gas is equilibrium_air");
  setup.model.physics =
      setup.dimension == 2 ? dg::equilibrium_air_2d({}) : dg::equilibrium_air_3d({});
}

void read_gas(const CaseFile& file, Setup& setup) {
  if (setup.equations == "navier_stokes") {
    file.forbid("physics.area", "navier_stokes is built for plane, axisymmetric and 3D flow alone");
    if (setup.spacetime)
      file.forbid("physics.spacetime", "navier_stokes is built for steady flow alone");
  }
  const std::array steady = {dg::euler_1d, dg::euler_2d, dg::euler_3d};
  if (file["physics.gas"].text == "equilibrium_air") {
    read_air(file, setup);
  } else {
    setup.model.physics = (setup.spacetime ? dg::space_time_euler : steady[setup.dimension - 1])(
        file["physics.gamma"].number, file["physics.gas_constant"].number);
  }
  setup.given_gas = setup.model.physics->gas();
  if (setup.axisymmetric) {
    file.forbid("physics.area", "the flow is axisymmetric");
    setup.area = variable(1);
  } else if (file["physics.area"].given) {
    setup.area =
        file.compile("physics.area", 1,
                     setup.spacetime ? std::vector<std::string>{"x"} : setup.coordinates())[0];
  }
  if (!setup.area.empty())
    setup.model.source = setup.gas()->area_source(setup.area, setup.dimension);
  if (!file["physics.source"].given) setup.model.area = setup.area;
  setup.freestream = read_freestream(file, setup);
}

void read_advection(const CaseFile& file, Setup& setup) {
  if (setup.spacetime)
    file.forbid("physics.spacetime", "give advection the velocity [a, 1] instead");
  const Value velocity = file.require("physics.velocity");
  const Row direction = to_row(velocity.lists[0]);
  if (direction.size() != setup.dimension || direction.isZero(0))
    velocity.reject(fmt::format("needs {} components, not all zero", setup.dimension));
  setup.model.physics = dg::advection(direction.normalized());
}

void read_projection(const CaseFile& file, Setup& setup) {
  if (setup.spacetime) file.forbid("physics.spacetime", "a projection has no time");
  for (const char* key : {"boundary", "exact", "physics.source", "physics.viscosity"})
    file.forbid(key, "a projection has only physics.function");
  setup.model.physics = dg::no_flux(setup.dimension);
  setup.exact = file.compile("physics.function", 1, setup.coordinates());
  setup.model.source = {setup.exact[0] - variable(setup.dimension)};
}

void read_source(const CaseFile& file, Setup& setup) {
  const int components = setup.model.physics->components();
  if (setup.dimension + components > kernels::Source::most_variables)
    file.forbid("physics.source", "the law has too many components");
  std::vector<std::string> variables = setup.coordinates();
  if (components == 1) variables.emplace_back("u");
  const std::vector<Formula> given = file.compile("physics.source", components, variables);
  setup.model.source.resize(components, constant(0));
  for (int a = 0; a < components; ++a) setup.model.source[a] = setup.model.source[a] + given[a];
}

}  // namespace

void check_air(const CaseFile& file, const Setup& setup, const Row& state,
               const std::string& what) {
  namespace air = dg::air;
  if (!setup.gas() || !setup.gas()->air) return;
  const double temperature = setup.gas()->temperature(state);
  // A state that is meant to be at the end of the range may come from another gas constant.
  if (temperature > 0.995 * air::coldest && temperature <= air::hottest &&
      state[0] >= air::thinnest && state[0] <= air::densest)
    return;
  throw InputError(
      fmt::format("{}: {} is at {:.4g} K and {:.4g} kg/m³, and the fits of equilibrium_air have "
                  "the range {:g} to "
                  "{:g} K and {:g} to {:g} kg/m³. Give a state within it, in SI units",
                  file.path().string(), what, temperature, state[0], air::coldest, air::hottest,
                  air::thinnest, air::densest));
}

void read_physics(const CaseFile& file, const std::shared_ptr<const kernels::LawKernels>& custom,
                  Setup& setup) {
  setup.equations = file["physics.equations"].text;
  const bool gas = setup.equations == "euler" || setup.equations == "navier_stokes",
             projection = setup.equations == "projection";
  setup.spacetime = file["physics.spacetime"].number != 0;
  setup.axisymmetric = file["physics.axisymmetric"].number != 0;
  if (setup.dimension == 3) {
    for (const char* key : {"physics.source", "physics.area"}) file.forbid(key, "the mesh is 3D");
    if (setup.spacetime) file.forbid("physics.spacetime", "the mesh is 3D");
    if (setup.axisymmetric) file.forbid("physics.axisymmetric", "the mesh is 3D");
    if (projection || setup.equations == "burgers")
      file["physics.equations"].reject(
          "must be euler, navier_stokes, advection or custom on a 3D mesh");
  }
  const std::string because = "the equations are " + setup.equations;
  for (const char* key : {"physics.gas", "physics.gamma", "physics.gas_constant", "physics.area"}) {
    if (!gas) file.forbid(key, because);
  }
  if (setup.equations != "advection") file.forbid("physics.velocity", because);
  if (!projection) file.forbid("physics.function", because);
  if (!gas || setup.spacetime) file.forbid("freestream", "only steady euler has one");
  if (!setup.spacetime) file.forbid("output.times", "the problem is steady");
  if (setup.spacetime) file.forbid("physics.viscosity", "the problem is unsteady");
  if (setup.spacetime && setup.dimension == 1)
    file.forbid("physics.spacetime", "an interval has no time; use mesh.box");
  if (setup.axisymmetric && (!gas || setup.spacetime || setup.dimension == 1))
    file.forbid("physics.axisymmetric", "only steady euler on triangles can be");
  file.check_definitions();

  if (projection) return read_projection(file, setup);
  if (gas) {
    read_gas(file, setup);
  } else if (setup.equations == "advection") {
    read_advection(file, setup);
  } else if (setup.equations == "burgers") {
    if (!setup.spacetime && setup.dimension == 2)
      file["physics.spacetime"].reject("must be true for burgers on triangles");
    setup.model.physics = setup.spacetime ? dg::space_time_burgers() : dg::burgers_1d();
  } else {
    const Value name = file["physics.equations"];
    if (!custom)
      name.reject("is \"custom\", which only a program that uses the library can supply");
    setup.model.physics = std::make_shared<dg::Physics>(custom);
    if (setup.model.physics->dimension() != setup.dimension)
      name.reject("is a law whose dimension is not that of the mesh");
  }
  if (file["physics.source"].given) read_source(file, setup);
  if (setup.model.source.empty())
    file.forbid("discretization.quadrature_points", "the case has no source");
  setup.exact = read_state(file, setup, "exact");
}

}  // namespace rankine::cases
