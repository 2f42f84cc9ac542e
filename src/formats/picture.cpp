#include "formats/picture.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "formats/plot.hpp"
#include "post/sampling.hpp"
#include "post/wall_loads.hpp"

namespace rankine::formats {
namespace {

constexpr int bands = 40;
constexpr double longest_side = 720, least_width = 240, margin = 8, legend_height = 44;

using post::Setup, post::SurfacePoint;
/// Each point is x, y and the value there.
using Polygon = std::vector<Eigen::RowVector3d>;

/// Path data through the first two coordinates of each point.
template <class Points>
std::string polyline(const Points& points) {
  std::string data;
  for (const auto& point : points) {
    data += fmt::format("{}{:.1f} {:.1f}", data.empty() ? 'M' : ' ', point[0], point[1]);
  }
  return data;
}

/// The part of a polygon where sign × (its third coordinate − level) is not negative.
Polygon clip(const Polygon& polygon, double level, double sign) {
  Polygon kept;
  for (size_t k = 0; k < polygon.size(); ++k) {
    const Eigen::RowVector3d &a = polygon[k], &b = polygon[(k + 1) % polygon.size()];
    if (sign * (a[2] - level) >= 0) kept.push_back(a);
    if ((a[2] - level) * (b[2] - level) < 0)
      kept.push_back(a + (level - a[2]) / (b[2] - a[2]) * (b - a));
  }
  return kept;
}

void add_contours(const Polygon& polygon, std::vector<std::string>& paths) {
  const auto band_of = [](const Eigen::RowVector3d& point) {
    return std::clamp(static_cast<int>(point[2]), 0, bands - 1);
  };
  const auto [low, high] = std::minmax_element(polygon.begin(), polygon.end(),
                                               [](auto& a, auto& b) { return a[2] < b[2]; });
  const int first = band_of(*low), last = band_of(*high);
  for (int band = first; band <= last; ++band) {
    Polygon piece = band == first ? polygon : clip(polygon, band, 1);
    if (band < last) piece = clip(piece, band + 1, -1);
    if (piece.size() > 2) paths[band] += polyline(piece) + "z";
  }
}

}  // namespace

Matrix band_colours() {
  const Matrix stops =
      (Matrix(5, 3) << 38, 30, 100, 45, 90, 160, 35, 150, 150, 125, 200, 100, 250, 232, 90)
          .finished();
  Matrix colours(bands, 3);
  for (int band = 0; band < bands; ++band) {
    const double t = 4.0 * band / (bands - 1);
    const int k = std::min(3, static_cast<int>(t));
    colours.row(band) = ((k + 1 - t) * stops.row(k) + (t - k) * stops.row(k + 1)).array().floor();
  }
  return colours;
}

std::string start_band(double part) {
  static const Eigen::MatrixXi colours = band_colours().cast<int>();
  const int band = part > 0 ? static_cast<int>(std::min(part * bands, bands - 1.0)) : 0;
  return fmt::format("<path fill='#{0:02x}{1:02x}{2:02x}' stroke='#{0:02x}{1:02x}{2:02x}' d='",
                     colours(band, 0), colours(band, 1), colours(band, 2));
}

std::string frame_picture(const std::string& paths, const Row& size, const std::string& name,
                          double least, double greatest) {
  const double width = std::max(size[0], least_width), top = size[1] + 2 * margin;
  std::string legend;
  for (int band = 0; band < bands; ++band) {
    legend +=
        fmt::format("{0}M{1:.1f} {2:.1f}h{3:.1f}v14h-{3:.1f}z'/>", start_band((band + 0.5) / bands),
                    margin + band * width / bands, top, width / bands);
  }
  legend += label(margin, top + 32, "start", fmt::format("{:.3g}", least)) +
            label(margin + width / 2, top + 32, "middle", name) +
            label(margin + width, top + 32, "end", fmt::format("{:.3g}", greatest));
  return open_svg(width + 2 * margin, top + legend_height) +
         fmt::format(
             "<svg x='{0}' y='{0}' width='{1:.1f}' height='{2:.1f}' "
             "stroke-width='.5'>\n{3}</svg>\n",
             margin, width, size[1], paths) +
         (name.empty() ? "" : legend) + "</svg>\n";
}

std::string field_svg(const post::Drawing& drawing, const Matrix& frame, const std::string& name) {
  const auto [least, greatest] = post::tame_range(drawing, 2);
  const Eigen::RowVector3d low(frame(0, 0), frame(1, 1), least);
  const Row extent = frame.row(1) - frame.row(0);
  const double scale = longest_side / extent.maxCoeff();
  const double width = std::max(scale * extent[0], least_width), height = scale * extent[1];
  const Eigen::RowVector3d stretch(
      scale, -scale, (bands - 1e-6) / (greatest - least + 1e-9 * std::abs(least) + 1e-300));
  // It is empty if it lies beyond one side of the frame.
  const auto on_page = [&](const std::vector<int>& points) {
    Polygon polygon;
    Eigen::Array4d inside = Eigen::Array4d::Constant(-HUGE_VAL);
    for (const int point : points) {
      Eigen::RowVector3d at = (drawing.points[point].head(3) - low).cwiseProduct(stretch);
      at[2] = std::isnan(at[2]) ? 0 : std::clamp(at[2], -1e6, 1e6);
      inside = inside.max(Eigen::Array4d(at[0], at[1], width - at[0], height - at[1]));
      polygon.push_back(at);
    }
    return inside.minCoeff() < -0.01 ? Polygon() : polygon;
  };
  std::vector<std::string> paths(bands);
  for (const post::Simplices& cell : drawing.cells) {
    for (const std::vector<int>& points : cell) {
      if (const Polygon polygon = on_page(points); !polygon.empty()) add_contours(polygon, paths);
    }
  }
  const auto lines = [&](const post::Simplices& segments) {
    std::string path;
    for (const std::vector<int>& ends : segments) path += polyline(on_page(ends));
    return path;
  };

  std::string areas;
  for (int band = 0; band < bands; ++band)
    areas += start_band((band + 0.5) / bands) + paths[band] + "'/>\n";
  areas += fmt::format(
      "<path fill='none' stroke='black' stroke-opacity='.55' stroke-width='.7' d='{}'/>\n"
      "<path fill='none' stroke='#e8262b' stroke-width='2' d='{}'/>",
      lines(drawing.faces), lines(drawing.tracked));
  return frame_picture(areas, Eigen::RowVector2d(width, height), name, least, greatest);
}

std::string solution_svg(const Setup& setup, const mesh::Mesh& mesh,
                         const std::vector<mesh::Side>& shock) {
  if (mesh.dimension == 1) return profile_svg(setup, mesh);
  const post::Drawing drawing = post::draw(setup, mesh, shock, [&](const Row& w) -> Row {
    return Row::Constant(1, setup.steady_gas() ? setup.mach(w) : w[0]);
  });
  const char* first = setup.gas() ? "density" : "value";
  return field_svg(drawing, post::frame_body(setup, mesh, drawing),
                   setup.steady_gas() ? "Mach number" : first);
}

namespace {

/// value(point) along the walls.
std::string plot_on_walls(const Setup& setup, const mesh::Mesh& mesh, const Axis& name,
                          const std::function<double(const SurfacePoint&)>& value) {
  if (!setup.has_walls()) return {};
  const int per_edge = mesh.dimension == 3 ? 2 : 2 * mesh.degree + 3;
  const std::vector<SurfacePoint> points = sample_walls(setup, mesh, per_edge);
  if (points.empty()) return {};
  Row low = points[0].position, high = low;
  for (const SurfacePoint& point : points) {
    low = low.cwiseMin(point.position);
    high = high.cwiseMax(point.position);
  }
  const int axis = high[0] - low[0] < 0.2 * (high[1] - low[1]) ? 1 : 0;
  std::vector<Series> series;
  for (size_t k = 0; k < points.size(); ++k) {
    const SurfacePoint& point = points[k];
    if (k == 0 || point.group != points[k - 1].group) {
      series.push_back({setup.groups[point.group].label(), {}, mesh.dimension == 3});
    } else if (k % per_edge == 0 &&
               (point.position - points[k - 1].position).norm() > 1e-9 * (high - low).norm()) {
      series.back().points.emplace_back(NAN, NAN);
    }
    series.back().points.emplace_back(point.position[axis], value(point));
  }
  return plot_svg(series, {setup.coordinates()[axis]}, name);
}

}  // namespace

std::string wall_svg(const Setup& setup, const mesh::Mesh& mesh) {
  // Suction is drawn upward on an airfoil.
  const bool subsonic = setup.freestream && setup.freestream->mach < 1;
  return plot_on_walls(
      setup, mesh, {setup.freestream ? "pressure coefficient" : "pressure", false, subsonic},
      [&](const SurfacePoint& point) {
        return setup.freestream
                   ? setup.freestream->pressure_coefficient(setup.gas()->pressure(point.primitive))
                   : setup.gas()->pressure(point.primitive);
      });
}

std::string heating_svg(const Setup& setup, const mesh::Mesh& mesh) {
  if (!setup.viscous()) return {};
  const auto load = [&](const SurfacePoint& point) {
    return post::measure_wall_loads(setup, mesh, point.side, point.reference)[0];
  };
  return plot_on_walls(setup, mesh, {"heat flux"},
                       [&](const SurfacePoint& point) { return load(point).heat_flux; }) +
         plot_on_walls(setup, mesh, {setup.freestream ? "skin friction" : "shear"},
                       [&](const SurfacePoint& point) {
                         return setup.freestream ? load(point).skin_friction
                                                 : load(point).shear.norm();
                       });
}

std::string profile_svg(const Setup& setup, const mesh::Mesh& mesh) {
  std::vector<Series> series = {{"solution", {}}, {"vertices", {}, true}};
  if (!setup.exact.empty()) series.push_back({"exact", {}});
  const int per_cell = mesh.size() > 200 ? 3 : 13;
  int count = 0;
  for (const SurfacePoint& point : sample_line(setup, mesh, per_cell)) {
    series[0].points.emplace_back(point.position[0], point.primitive[0]);
    const int place = count++ % per_cell;
    if (place == 0 || place == per_cell - 1) {
      series[1].points.push_back(series[0].points.back());
    } else if (!setup.exact.empty()) {
      series[2].points.emplace_back(point.position[0],
                                    dg::evaluate(setup.exact[0], point.position));
    }
  }
  return plot_svg(series, {"x"}, {setup.gas() ? "density" : "value"});
}

std::string history_svg(const std::vector<tracking::Record>& history) {
  std::vector<Series> series = {{"|R|", {}}, {"|r|", {}}};
  for (const tracking::Record& record : history) {
    const double step = static_cast<double>(series[1].points.size() + 1);
    // The capturing scheme has no such residual.
    if (record.enriched_residual > 0) series[0].points.emplace_back(step, record.enriched_residual);
    series[1].points.emplace_back(step, record.residual_norm);
  }
  return plot_svg(series, {"steps, in all phases"},
                  {"enriched residual |R| and residual |r|", true});
}

}  // namespace rankine::formats
