// read_freestream() and offset_freestream() of steps.hpp.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "case/atmosphere.hpp"
#include "case/axes.hpp"
#include "case/steps.hpp"

namespace rankine::cases {
namespace {

/// The one of two keys for the same thing that the case gives, or else the first.
Value either(const CaseFile& file, const std::string& first, const std::string& second) {
  Value a = file["freestream." + first], b = file["freestream." + second];
  if (a.given && b.given)
    b.reject(fmt::format("and '{}' over-determine the free stream. Remove one", a.path));
  return b.given ? b : a;
}

bool is_total(const Value& value) { return value.path.find(".total_") != std::string::npos; }

}  // namespace

std::optional<post::Freestream> read_freestream(const CaseFile& file, const Setup& setup) {
  const dg::Gas& gas = *setup.gas();
  const Value speed = either(file, "mach", "speed"), density = file["freestream.density"],
              angle = file["freestream.angle"], sideslip = file["freestream.sideslip"];
  Value heat = either(file, "temperature", "total_temperature"),
        pressure = either(file, "pressure", "total_pressure");
  if (const Value altitude = file["freestream.altitude"]; altitude.given) {
    for (const Value& value : {heat, pressure, density})
      file.forbid(value.path, "freestream.altitude gives the state of the air");
    const StillAir air = standard_atmosphere(altitude.number);
    heat = pressure = altitude;
    heat.number = air.temperature;
    pressure.number = air.pressure;
  }
  if (!(speed.given || heat.given || pressure.given || density.given || angle.given ||
        sideslip.given))
    return {};
  if (!speed.given)
    speed.reject("is missing. Give it as a number above 0, or give freestream.speed");
  if (heat.given && pressure.given && density.given) {
    heat.reject(
        fmt::format("with '{}' and '{}' over-determines the free stream. Give two of the three",
                    density.path, pressure.path));
  }
  const bool by_speed = speed.path == "freestream.speed";
  if (by_speed && is_total(pressure) && !heat.given)
    pressure.reject("needs a temperature or freestream.mach beside it. Give one");

  for (const Value& value : {heat, pressure}) {
    if (gas.air && is_total(value))
      value.reject("is not built for equilibrium_air. Give the static state");
  }

  double mach = speed.number, temperature = heat.number;
  if (is_total(heat)) {
    temperature = by_speed ? temperature - speed.number * speed.number / (2 * gas.heat_capacity())
                           : temperature / gas.temperature_ratio(mach);
    if (!(temperature > 0))
      heat.reject("is too low for the gas to reach that speed. Check the units");
  }
  if (by_speed && heat.given) mach = speed.number / gas.sound_at(temperature);
  Row w = Row::Zero(gas.layout.components);
  double &rho = w[0], &p = w[gas.layout.pressure()];
  rho = density.number;
  p = is_total(pressure) ? pressure.number / gas.pressure_ratio(mach) : pressure.number;
  if (heat.given && density.given) p = gas.pressure_at(rho, temperature);
  if (heat.given && !density.given) rho = gas.density_at(p, temperature);
  check_air(file, setup, w, "the free stream");
  if (by_speed) mach = speed.number / gas.sound(w);
  if (!(mach <= 100)) {
    speed.reject(
        fmt::format("is Mach {:.4g}, and the limit is 100. Give the temperature, or the "
                    "pressure and the density, in the same units",
                    mach));
  }

  if (angle.number != 0 && (setup.dimension == 1 || setup.axisymmetric))
    file.forbid(angle.path, "the stream must run along x");
  if (sideslip.number != 0 && setup.dimension < 3) file.forbid(sideslip.path, "the mesh is not 3D");
  const double radians = angle.number * M_PI / 180, slip = sideslip.number * M_PI / 180;
  const Eigen::RowVector3d direction(std::cos(radians) * std::cos(slip),
                                     std::sin(radians) * std::cos(slip), std::sin(slip));
  w.segment(1, setup.dimension) = mach * gas.sound(w) * direction.head(setup.dimension);
  return post::Freestream{mach, w, gas.velocity(w), gas.pressure(w)};
}

void offset_freestream(const CaseFile& file, const formats::Statements& stated,
                       const Notice& notice, Setup& setup) {
  const double slip = setup.dimension == 3 ? stated.sideslip : 0;
  if (stated.angle == 0 && slip == 0) return;
  std::string offsets = fmt::format("the mesh's AOA_OFFSET of {} degrees", stated.angle);
  if (slip != 0) offsets += fmt::format(" and its AOS_OFFSET of {}", slip);
  if (!setup.freestream || setup.axisymmetric)
    return notice("warning: ignored " + offsets + ", since the case has no stream to turn");
  // SU2 turns the stream toward the file's last axis, and in 3D slips it toward y.
  const Eigen::Matrix3d axes = read_axes(file, setup.dimension);
  const int up = setup.dimension - 1, side = 3 - up;
  Row& w = setup.freestream->primitive;
  Eigen::Vector3d velocity = Eigen::Vector3d::Zero();
  velocity.head(setup.dimension) = w.segment(1, setup.dimension).transpose();
  const double speed = velocity.norm(), degree = M_PI / 180;
  velocity = axes.transpose() * velocity;
  const double alpha = std::atan2(velocity[up], velocity[0]) + stated.angle * degree,
               beta = std::atan2(velocity[side], std::hypot(velocity[0], velocity[up])) +
                      slip * degree;
  velocity[0] = std::cos(alpha) * std::cos(beta);
  velocity[up] = std::sin(alpha) * std::cos(beta);
  velocity[side] = std::sin(beta);
  velocity = speed * (axes * velocity);
  w.segment(1, setup.dimension) = velocity.head(setup.dimension).transpose();
  setup.freestream->velocity = setup.gas()->velocity(w);
  notice(fmt::format("added {} to the stream, whose angle is now {:.6g}{}", offsets,
                     std::atan2(velocity[1], velocity[0]) / degree,
                     setup.dimension < 3 ? ""
                                         : fmt::format(" and sideslip {:.6g}",
                                                       std::asin(velocity[2] / speed) / degree)));
}

}  // namespace rankine::cases
