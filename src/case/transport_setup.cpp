// read_transport() and scale_transport() of steps.hpp.
#include <fmt/format.h>

#include "case/steps.hpp"
#include "dg/diffusion.hpp"

namespace rankine::cases {
namespace {

/// Sutherland's law for air is μ = 1.458e-6 T^1.5 / (T + 110.4), in SI units.
constexpr double air_factor = 1.458e-6;
/// No gas is this cold, in K. A free stream that is has been left in units of its own.
constexpr double coldest = 5;

}  // namespace

void read_transport(const CaseFile& file, Setup& setup) {
  if (setup.equations != "navier_stokes") {
    for (const char* key : {"transport", "freestream.reynolds"})
      file.forbid(key, "the equations are " + setup.equations);
    return;
  }
  const dg::Gas& gas = *setup.gas();
  const Value law = file["transport.law"], given = file["transport.viscosity"],
              reynolds = file["freestream.reynolds"];
  kernels::Transport transport{gas.gamma, file["transport.prandtl"].number, given.number};
  transport.axisymmetric = setup.axisymmetric;
  if (law.text == "sutherland") {
    file.forbid(given.path, "transport.law is sutherland");
    transport.sutherland = gas.gas_constant * file["transport.sutherland_temperature"].number;
    transport.scale = air_factor / std::sqrt(gas.gas_constant);
    const double temperature = setup.freestream ? gas.temperature(setup.freestream->primitive) : 0;
    if (setup.freestream && temperature < coldest &&
        !file["transport.sutherland_temperature"].given) {
      file["physics.equations"].reject(
          fmt::format("takes Sutherland's law, and the free stream is at {:.3g} K. Give "
                      "freestream.temperature, or transport.law = \"constant\"",
                      temperature));
    }
  } else {
    file.forbid("transport.sutherland_temperature", "transport.law is constant");
    if (!given.given && !reynolds.given)
      law.reject("is constant, which needs transport.viscosity or freestream.reynolds. Give one");
    if (given.given) file.forbid(reynolds.path, "transport.viscosity is given");
  }
  if (reynolds.given) {
    if (!setup.freestream) reynolds.reject("needs a free stream. Give freestream.mach");
    transport.scale = 1;
    transport.scale = dg::unit_reynolds(*setup.gas(), transport, setup.freestream->primitive) *
                      setup.reference.length / reynolds.number;
  }
  setup.model.transport = transport;
}

void scale_transport(Setup& setup) {
  if (!setup.viscous()) return;
  const post::Units& units = setup.units;
  kernels::Transport& transport = *setup.model.transport;
  transport.scale /=
      units.primitive[0] * units.length[0] * (transport.sutherland > 0 ? 1 : units.speed);
  transport.sutherland /= units.speed * units.speed;
  if (transport.axisymmetric) transport.axis = -units.origin[1] / units.length[1];
}

}  // namespace rankine::cases
