#include "formats/body_sheet.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "formats/plot.hpp"
#include "formats/text.hpp"
#include "geometry/domain.hpp"
#include "geometry/joints.hpp"
#include "geometry/resizing.hpp"

namespace rankine::formats {
namespace {

using geometry::Point;

constexpr double width = 520, height = 340, margin = 50;
constexpr const char* heading = "<title>Rankine: solid body</title>";

struct View {
  const char* title;
  Point right, up;
};

Point colour_of(int part) {
  const std::array<Point, 5> colours = {Point(190, 205, 225), Point(251, 170, 90),
                                        Point(130, 205, 150), Point(215, 150, 215),
                                        Point(235, 215, 110)};
  return colours[part == 0 ? 0 : 1 + (part - 1) % 4];
}

/// The triangles that face the eye, the furthest first.
std::string draw_faces(const geometry::Net& net, const View& view, const Point& centre,
                       double scale) {
  const geometry::Fabric& fabric = net.fabric();
  const Point eye = view.right.cross(view.up),
              light = (eye + 0.6 * view.up - 0.3 * view.right).normalized();
  const auto page = [&](int corner) {
    const Point x = scale * (fabric.at(corner) - centre);
    return fmt::format("{:.1f} {:.1f}", x.dot(view.right), -x.dot(view.up));
  };
  std::vector<std::pair<double, int>> order;
  for (int t = 0; t < fabric.size(); ++t) {
    if (fabric.alive(t) && fabric.normal(t).dot(eye) < 0)
      order.emplace_back(fabric.centre(t).dot(eye), t);
  }
  std::sort(order.begin(), order.end());
  std::string svg;
  for (const auto& [depth, t] : order) {
    const Point colour = colour_of(net.skin().sheets()[fabric.triangles[t].label].part) *
                         (0.65 - 0.35 * fabric.normal(t).dot(light));
    svg += fmt::format("<path color='rgb({:.0f})' d='M{} {} {}z'/>\n", fmt::join(colour, ","),
                       page(3 * t), page(3 * t + 1), page(3 * t + 2));
    for (int c = 3 * t; c < 3 * t + 3; ++c) {
      if (net.is_ridge(fabric.vertex(c), fabric.vertex(geometry::next(c))))
        svg += fmt::format("<path color='black' stroke-width='1.5' d='M{} {}'/>\n", page(c),
                           page(geometry::next(c)));
    }
  }
  return "<g fill='currentColor' stroke='currentColor' stroke-width='.5'>" + svg + "</g>";
}

std::string draw_axes(const View& view) {
  constexpr double x = 40, y = height - 35, arm = 25;
  std::string svg;
  for (int c = 0; c < 3; ++c) {
    const double across = arm * view.right[c], down = -arm * view.up[c];
    if (across == 0 && down == 0) continue;
    svg += fmt::format("<path stroke='black' d='M{} {}l{:.0f} {:.0f}'/>", x, y, across, down) +
           label(x + 1.3 * across, y + 4 + 1.3 * down, "middle", std::string(1, "xyz"[c]));
  }
  return svg;
}

}  // namespace

std::vector<std::string> describe_body(const geometry::Body& body) {
  const auto corners = [](const geometry::Box& box) {
    const auto tidy = [&](const Point& x) {
      return geometry::describe((x.array().abs() < 1e-6 * box.diagonal().norm()).select(0, x));
    };
    return fmt::format("from {} to {}", tidy(box.min()), tidy(box.max()));
  };
  const geometry::Box all = body.facets.box();
  std::vector<std::string> lines = {
      fmt::format("the body is {:.4g} long, {:.4g} high and {:.4g} wide, {}", all.sizes()[0],
                  all.sizes()[1], all.sizes()[2], corners(all))};
  std::vector<geometry::Box> boxes(body.names.size());
  for (int t = 0; t < body.facets.size(); ++t)
    boxes[body.parts[body.facets.triangles[t].label]].extend(body.facets.box(t));
  for (size_t part = 0; part < boxes.size() && boxes.size() > 1; ++part) {
    if (!boxes[part].isEmpty())
      lines.push_back(fmt::format("  part '{}' {}", body.names[part], corners(boxes[part])));
  }
  return lines;
}

bool is_body_sheet(const std::string& svg) { return svg.find(heading) != std::string::npos; }

std::string draw_body(const geometry::Body& body) {
  constexpr double across_body = 45, turn = 0.25;
  const geometry::Box box = body.facets.box();
  const geometry::Enclosure surface = geometry::with_narrowest_hairline(
      [&](double hairline) { return geometry::unite(body, hairline); });
  geometry::Net net(surface.skin, surface.facets);
  geometry::resize(std::vector(surface.skin.sheets().size(), box.diagonal().norm() / across_body),
                   turn, net);
  const std::array<View, 4> views = {
      View{"from the side; the stream comes from the left", Point::UnitX(), Point::UnitY()},
      View{"from ahead", Point::UnitZ(), Point::UnitY()},
      View{"from above", Point::UnitX(), -Point::UnitZ()},
      View{"from ahead, above and the side", Point(0.8, 0, 0.6), Point(0.36, 0.8, -0.48)}};
  std::string svg = open_svg(2 * width, 2 * height + 30) + heading +
                    label(width, 20, "middle", escape_markup(describe_body(body)[0]));
  for (int k = 0; k < 4; ++k) {
    const View& view = views[k];
    const int row = k / 2;
    const double scale = std::min((width - 2 * margin) / box.sizes().dot(view.right.cwiseAbs()),
                                  (height - 2 * margin) / box.sizes().dot(view.up.cwiseAbs()));
    svg += fmt::format(
        "<g transform='translate({} {})'>{}{}<g transform='translate({} {})'>{}</g></g>\n",
        width * (k % 2), 30 + height * row, label(width / 2, 24, "middle", view.title),
        draw_axes(view), width / 2, height / 2, draw_faces(net, view, box.center(), scale));
  }
  return svg + "</svg>\n";
}

}  // namespace rankine::formats
