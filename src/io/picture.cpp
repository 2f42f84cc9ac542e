#include "io/picture.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "io/drawing.hpp"
#include "io/measures.hpp"
#include "io/plot.hpp"

namespace rankine::io {
namespace {

constexpr int bands = 40;
constexpr double longest_side = 720, margin = 8, legend_height = 44;

/// From dark blue through teal to yellow, with lightness that rises steadily.
std::string band_colour(int band) {
  const Matrix stops =
      (Matrix(5, 3) << 38, 30, 100, 45, 90, 160, 35, 150, 150, 125, 200, 100, 250, 232, 90)
          .finished();
  const double t = 4.0 * band / (bands - 1);
  const int k = std::min(3, static_cast<int>(t));
  const Eigen::RowVectorXi rgb =
      ((k + 1 - t) * stops.row(k) + (t - k) * stops.row(k + 1)).cast<int>();
  return fmt::format("#{:02x}{:02x}{:02x}", rgb[0], rgb[1], rgb[2]);
}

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
  for (int band = band_of(*low); band <= band_of(*high); ++band) {
    const Polygon piece = clip(clip(polygon, band, 1), band + 1, -1);
    if (piece.size() > 2) paths[band] += polyline(piece) + "z";
  }
}

}  // namespace

std::string field_svg(const Setup& setup, const mesh::Mesh& mesh,
                      const std::vector<mesh::Side>& shock) {
  const bool show_mach = setup.gas() && !setup.spacetime;
  const double section = mesh.dimension == 3 ? setup.units.solver_position(Row::Zero(3))[2] : 0;
  const Drawing drawing = draw(mesh, shock, section, [&](const Row& state) {
    return show_mach ? setup.mach(setup.primitive(state)) : setup.primitive(state)[0];
  });
  Eigen::RowVector3d low = Eigen::RowVector3d::Constant(HUGE_VAL), high = -low;
  for (const Polygon& polygon : drawing.areas) {
    for (const Eigen::RowVector3d& point : polygon) {
      low = low.cwiseMin(point);
      high = high.cwiseMax(point);
    }
  }
  const Eigen::RowVector3d extent = high - low;
  const double scale = longest_side / extent.head(2).maxCoeff();
  const double width = std::max(scale * extent[0], 240.0), height = scale * extent[1];
  const Eigen::RowVector3d stretch(scale, -scale,
                                   (bands - 1e-6) / (extent[2] + 1e-9 * std::abs(low[2]) + 1e-300));
  const auto on_page = [&](Polygon polygon) {
    for (Eigen::RowVector3d& point : polygon)
      point = (point - low).cwiseProduct(stretch) + Eigen::RowVector3d(margin, margin + height, 0);
    return polygon;
  };
  std::vector<std::string> paths(bands);
  std::string edges, tracked;
  for (const Polygon& polygon : drawing.areas) add_contours(on_page(polygon), paths);
  for (const Polygon& line : drawing.faces) edges += polyline(on_page(line));
  for (const Polygon& line : drawing.tracked) tracked += polyline(on_page(line));

  std::string svg = open_svg(width + 2 * margin, height + 2 * margin + legend_height);
  const double legend = height + 2 * margin;
  for (int band = 0; band < bands; ++band) {
    svg += fmt::format(
        "<path fill='{0}' stroke='{0}' stroke-width='.5' d='{1}M{2:.1f} "
        "{3:.1f}h{4:.1f}v14h-{4:.1f}z'/>\n",
        band_colour(band), paths[band], margin + band * width / bands, legend, width / bands);
  }
  svg += "<path fill='none' stroke='black' stroke-opacity='.55' stroke-width='.7' d='" + edges +
         "'/>\n";
  svg += "<path fill='none' stroke='#e8262b' stroke-width='2' d='" + tracked + "'/>\n";
  svg += label(margin, legend + 32, "start", fmt::format("{:.3g}", low[2]));
  svg += label(margin + width / 2, legend + 32, "middle",
               show_mach     ? "Mach number"
               : setup.gas() ? "density"
                             : "value");
  svg += label(margin + width, legend + 32, "end", fmt::format("{:.3g}", low[2] + extent[2]));
  return svg + "</svg>\n";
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

}  // namespace rankine::io
