// read_physics() of setup_steps.hpp.
#include <fmt/format.h>

#include <cmath>

#include "dg/laws.hpp"
#include "element/source.hpp"
#include "io/boundary_setup.hpp"
#include "io/setup_steps.hpp"

namespace rankine::io {
namespace {

using dg::constant, dg::Formula, dg::variable;

Freestream read_freestream(const CaseFile& file, const Setup& setup) {
  const double density = file["freestream.density"].number;
  const double pressure = file["freestream.pressure"].number;
  const double mach = file.require("freestream.mach").number;
  const double speed = mach * std::sqrt(setup.gamma * pressure / density);
  const double angle = file["freestream.angle"].number * M_PI / 180;
  if (angle != 0 && (setup.dimension == 1 || setup.axisymmetric))
    file.forbid("freestream.angle", "the stream must run along x");
  Row primitive = Row::Zero(setup.dimension + 2);
  primitive.head(3) << density, speed * std::cos(angle), speed * std::sin(angle);
  primitive[setup.dimension + 1] = pressure;
  return {mach, primitive};
}

/// div(A F) = p ∇A, written as div F = −(ρv·∇A / A) (1, v, H).
std::vector<Formula> area_source(const Setup& setup) {
  const int d = setup.dimension, space = setup.spacetime ? 1 : d;
  const Formula density = variable(d), energy = variable(d + space + 1);
  Formula loss = constant(0), momentum_squared = constant(0);
  for (int k = 0; k < space; ++k) {
    const Formula momentum = variable(d + 1 + k);
    loss = loss + dg::derivative(setup.area, k) * momentum;
    momentum_squared = momentum_squared + momentum * momentum;
  }
  loss = loss / setup.area * constant(-1);
  std::vector<Formula> source = {loss};
  for (int k = 0; k < space; ++k) source.push_back(loss * variable(d + 1 + k) / density);
  source.push_back(loss / density *
                   (energy * constant(setup.gamma) -
                    momentum_squared / density * constant((setup.gamma - 1) / 2)));
  return source;
}

void read_gas(const CaseFile& file, Setup& setup) {
  setup.gamma = file["physics.gamma"].number;
  setup.model.physics = setup.spacetime        ? dg::space_time_euler(setup.gamma)
                        : setup.dimension == 1 ? dg::euler_1d(setup.gamma)
                        : setup.dimension == 2 ? dg::euler_2d(setup.gamma)
                                               : dg::euler_3d(setup.gamma);
  if (setup.axisymmetric) {
    file.forbid("physics.area", "the flow is axisymmetric");
    setup.area = variable(1);
  } else if (file["physics.area"].given) {
    setup.area =
        file.compile("physics.area", 1,
                     setup.spacetime ? std::vector<std::string>{"x"} : setup.coordinates())[0];
  }
  if (!setup.area.empty()) setup.model.source = area_source(setup);
  if (!file["physics.source"].given) setup.model.area = setup.area;
  for (const char* key : {"mach", "angle", "density", "pressure"}) {
    if (file[std::string("freestream.") + key].given)
      setup.freestream = read_freestream(file, setup);
  }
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

void read_physics(const CaseFile& file, const std::shared_ptr<const kernels::LawKernels>& custom,
                  Setup& setup) {
  setup.equations = file["physics.equations"].text;

  setup.spacetime = file["physics.spacetime"].number != 0;
  setup.axisymmetric = file["physics.axisymmetric"].number != 0;
  if (setup.dimension == 3) {
    for (const char* key : {"physics.source", "physics.area"}) file.forbid(key, "the mesh is 3D");
    if (setup.spacetime) file.forbid("physics.spacetime", "the mesh is 3D");
    if (setup.axisymmetric) file.forbid("physics.axisymmetric", "the mesh is 3D");
    if (setup.projection() || setup.equations == "burgers")
      file["physics.equations"].reject("must be euler, advection or custom on a 3D mesh");
  }
  const std::string because = "the equations are " + setup.equations;
  for (const char* key : {"physics.gamma", "physics.area"}) {
    if (!setup.gas()) file.forbid(key, because);
  }
  if (setup.equations != "advection") file.forbid("physics.velocity", because);
  if (!setup.projection()) file.forbid("physics.function", because);
  if (!setup.gas() || setup.spacetime) file.forbid("freestream", "only steady euler has one");
  if (!setup.spacetime) file.forbid("output.times", "the problem is steady");
  if (setup.spacetime) file.forbid("physics.viscosity", "the problem is unsteady");
  if (setup.spacetime && setup.dimension == 1)
    file.forbid("physics.spacetime", "an interval has no time; use mesh.box");
  if (setup.axisymmetric && !setup.has_walls())
    file.forbid("physics.axisymmetric", "only steady euler on triangles can be");
  file.check_definitions();

  if (setup.projection()) return read_projection(file, setup);
  if (setup.gas()) {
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

}  // namespace rankine::io
