#include "cli/polar_plot.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "formats/plot.hpp"

namespace rankine::cli {
namespace {

using jobs::PolarPoint;
using Reading = std::function<double(const PolarPoint&)>;

struct Quantity {
  std::string title;
  Reading value;
};

/// What a plot runs along, and the name of a point's line in it.
struct Abscissa : Quantity {
  std::function<std::string(const PolarPoint&)> line;
};

Abscissa along_mach() {
  return {{"Mach number", [](const PolarPoint& point) { return point.mach; }},
          [](const PolarPoint& point) {
            return fmt::format("{:.4g}°{}", point.angle, point.list_varied());
          }};
}

/// The angle, or else the Mach number, or else the last sweep.
Abscissa choose_abscissa(const std::vector<PolarPoint>& points) {
  const PolarPoint &first = points[0], &second = points[points.size() > 1 ? 1 : 0];
  if (points.size() == 1 || first.angle != second.angle) {
    return {{"angle, degrees", [](const PolarPoint& point) { return point.angle; }},
            [](const PolarPoint& point) {
              return fmt::format("Mach {:.4g}{}", point.mach, point.list_varied());
            }};
  }
  if (first.varied == second.varied) return along_mach();
  return {{first.varied.back().first,
           [](const PolarPoint& point) { return point.varied.back().second; }},
          [](PolarPoint point) {
            point.varied.pop_back();
            return fmt::format("{:.4g}°{}", point.angle, point.list_varied());
          }};
}

/// Not a number where the point has none.
Reading detail(const jobs::Polar& polar, const std::vector<std::string>& path) {
  const auto& paths = polar.details();
  const size_t k = std::find(paths.begin(), paths.end(), path) - paths.begin();
  return [k](const PolarPoint& point) {
    return k < point.details.size() ? point.details[k].first : NAN;
  };
}

/// The adjoint's, or else the difference between the angles on either side.
Reading normal_slope(const jobs::Polar& polar) {
  return [&polar](const PolarPoint& point) {
    const double exact = detail(polar, {"derivatives", "angle", "normal"})(point);
    if (std::isfinite(exact)) return exact;
    const auto beside = [&](int step) -> const PolarPoint& {
      const size_t k = &point - polar.points().data() + step;
      if (k >= polar.points().size()) return point;
      const PolarPoint& other = polar.points()[k];
      const bool serves = other.mach == point.mach && other.varied == point.varied &&
                          other.state == PolarPoint::State::converged;
      return serves ? other : point;
    };
    const Reading normal = detail(polar, {"coefficients", "normal"});
    return (normal(beside(1)) - normal(beside(-1))) / (beside(1).angle - beside(-1).angle);
  };
}

std::string panel(const std::vector<PolarPoint>& points, const Abscissa& across,
                  const Quantity& up) {
  std::vector<formats::Series> series;
  for (const PolarPoint& point : points) {
    const std::string name = across.line(point);
    auto line =
        std::find_if(series.begin(), series.end(), [&](auto& own) { return own.name == name; });
    if (line == series.end()) line = series.insert(line, {name, {}});
    const double y = up.value(point);
    const bool known = point.state == PolarPoint::State::converged && std::isfinite(y);
    line->points.emplace_back(known ? across.value(point) : NAN, known ? y : 0);
  }
  return formats::plot_svg(series, {across.title}, {up.title});
}

}  // namespace

std::string plot_polar(const jobs::Polar& polar) {
  const std::vector<PolarPoint>& points = polar.points();
  const auto coefficient = [](const char* name, int k) {
    return Quantity{std::string(name) + " coefficient",
                    [k](const PolarPoint& point) { return point.values[k]; }};
  };
  const Abscissa along = choose_abscissa(points), mach = along_mach();
  const Quantity lift = coefficient("lift", 0), drag = coefficient("drag", 1);
  std::vector<std::string> panels = {panel(points, along, lift), panel(points, along, drag),
                                     panel(points, along, coefficient("moment", 2)),
                                     panel(points, {drag, along.line}, lift)};
  if (points.front().mach != points.back().mach) {
    if (along.title != mach.title) panels.push_back(panel(points, mach, drag));
    panels.push_back(
        panel(points, mach, {"slope of the normal force, a degree", normal_slope(polar)}));
    panels.push_back(
        panel(points, mach,
              {"centre of pressure", detail(polar, {"coefficients", "centre_of_pressure"})}));
  }
  return formats::join_plots(panels);
}

}  // namespace rankine::cli
