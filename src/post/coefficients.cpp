#include "post/coefficients.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace rankine::post {
namespace {

namespace gauge = dg::gauge;

/// Where the force's line meets y = 0. Its bar is that of the ratio's linear part.
std::optional<Figure> find_centre_of_pressure(const Setup& setup, const Total& total) {
  const Row& origin = setup.reference.origin;
  const Row axial = in_user_units(setup, gauge::force), up = in_user_units(setup, gauge::force + 1),
            moment = in_user_units(setup, gauge::moment + 2) - origin[1] * axial;
  const Figure normal = total.figure("", up);
  const double noise = normal.bar.value_or(0) + 1e-9 * std::abs(total.sums.dot(axial));
  if (!(std::abs(normal.value) > 3 * noise)) return std::nullopt;
  const double arm = total.sums.dot(moment) / normal.value;
  Figure centre = total.figure("centre_of_pressure", (moment - arm * up) / normal.value);
  centre.value = origin[0] + arm;
  return centre;
}

/// The mean of a quantity and its mirror image. Roll and yaw are left only where the origin of the
/// moments is off the plane.
Row with_image(const Setup& setup, int quantity) {
  const double arm = (setup.mirror - setup.reference.origin[2]) / setup.units.length[0];
  if (quantity == gauge::moment) return -arm * Row::Unit(gauge::quantities, gauge::force + 1);
  if (quantity == gauge::moment + 1) return arm * Row::Unit(gauge::quantities, gauge::force);
  const bool cancels = quantity == gauge::force + 2 || quantity == gauge::area + 2;
  return (cancels ? 0 : 1) * Row::Unit(gauge::quantities, quantity);
}

}  // namespace

std::optional<Figure> find(const Coefficients& figures, const std::string& name) {
  const auto found = std::find_if(figures.begin(), figures.end(),
                                  [&](const Figure& figure) { return figure.name == name; });
  return found == figures.end() ? std::nullopt : std::optional(*found);
}

Figure Total::figure(const std::string& name, const Row& weights) const {
  Figure result{name, sums.dot(weights)};
  if (errors) result.bar = errors->bar(weights);
  return result;
}

Total add_up(const driver::Answer& answer,
             const std::function<bool(const outputs::Part&)>& is_counted) {
  Total total;
  if (answer.estimate) total.errors.emplace(answer.result.mesh.size());
  for (int k = 0; k < answer.sums.rows(); ++k) {
    if (!is_counted(answer.parts[k])) continue;
    total.sums += answer.sums.row(k);
    if (answer.estimate) *total.errors += answer.estimate->parts[k];
  }
  return total;
}

Row in_user_units(const Setup& setup, int quantity) {
  const Units& units = setup.units;
  const double length = units.length[0], area = std::pow(length, setup.dimension - 1),
               force = units.stress() * area;
  const double unit = quantity == gauge::mass    ? force / units.speed
                      : quantity < gauge::heat   ? force
                      : quantity == gauge::heat  ? force * units.speed
                      : quantity < gauge::moment ? area
                                                 : force * length;
  if (setup.axisymmetric && quantity == gauge::moment + 2)
    return setup.reference.origin[1] * force * Row::Unit(gauge::quantities, gauge::force);
  if (setup.request.mirrored) return 2 * unit * with_image(setup, quantity);
  const bool cancels =
      setup.axisymmetric && (quantity == gauge::force + 1 || quantity == gauge::area + 1);
  return (cancels ? 0 : unit) * Row::Unit(gauge::quantities, quantity);
}

Coefficients to_coefficients(const Setup& setup, const Total& total) {
  const double unit = setup.freestream->dynamic_pressure() * setup.reference.area;
  Coefficients result;
  const auto add_force = [&](const char* name, const Eigen::Vector3d& direction) {
    Row weights = Row::Zero(gauge::quantities);
    for (int c = 0; c < 3; ++c) weights += direction[c] * in_user_units(setup, gauge::force + c);
    result.push_back(total.figure(name, weights / unit));
  };
  // With x to the tail and y up, these are positive nose up, right wing down and nose right.
  const auto add_moment = [&](const char* name, int axis) {
    result.push_back(total.figure(
        name, -in_user_units(setup, gauge::moment + axis) / (unit * setup.reference.length)));
  };
  Eigen::Vector3d wind = Eigen::Vector3d::Zero();
  wind.head(setup.dimension) = setup.freestream->velocity.normalized();
  const Eigen::Vector3d up = Eigen::Vector3d::UnitZ().cross(wind).normalized();
  add_force("lift", up);
  add_force("drag", wind);
  add_moment("moment", 2);
  if (setup.dimension == 3) add_force("side", wind.cross(up));
  add_force("axial", Eigen::Vector3d::UnitX());
  add_force("normal", Eigen::Vector3d::UnitY());
  if (setup.dimension == 3) {
    add_moment("roll", 0);
    add_moment("yaw", 1);
  }
  if (const std::optional<Figure> centre = find_centre_of_pressure(setup, total))
    result.push_back(*centre);
  return result;
}

std::string describe(const Figure& figure, const char* sign) {
  if (!figure.bar || !std::isnormal(*figure.bar)) return fmt::format("{:.6g}", figure.value + 0.0);
  constexpr int most_decimals = 9;
  const int last = static_cast<int>(std::floor(std::log10(*figure.bar))) - 1;
  const double step = std::pow(10, last), value = std::round(figure.value / step) * step + 0.0;
  if (last <= 0 && last >= -most_decimals)
    return fmt::format("{0:.{3}f} {1} {2:.{3}f}", value, sign, *figure.bar, -last);
  const int first = static_cast<int>(std::floor(std::log10(std::max(std::abs(value), step))));
  return fmt::format("{:.{}e} {} {:.1e}", value, std::min(first - last, 15), sign, *figure.bar);
}

}  // namespace rankine::post
