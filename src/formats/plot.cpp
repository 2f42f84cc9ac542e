#include "formats/plot.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "formats/text.hpp"

namespace rankine::formats {
namespace {

constexpr double left = 62, top = 32, width = 440, height = 280;
constexpr double whole_width = left + width + 96, whole_height = top + height + 44;

/// Maps values to the fraction of the way along an axis that ends on ticks.
struct Scale {
  Scale(const std::vector<Series>& series, double std::pair<double, double>::*member,
        const Axis& axis)
      : logarithmic(axis.logarithmic), reversed(axis.reversed) {
    for (const Series& line : series) {
      for (const auto& point : line.points) {
        if (std::isnan(point.first)) continue;
        low = std::min(low, transform(point.*member));
        high = std::max(high, transform(point.*member));
      }
    }
    if (low > high) low = high = 0;
    high = std::max(high, low + 1e-9 + 1e-4 * std::abs(low));
    const double decade = std::pow(10, std::floor(std::log10(high - low)));
    step = logarithmic ? std::ceil((high - low) / 9) : decade / (high - low < 3 * decade ? 2 : 1);
    low = step * std::floor(low / step);
    ticks = std::max(1, static_cast<int>(std::ceil((high - low) / step)));
  }

  double transform(double value) const {
    if (!logarithmic) return value;
    return std::log10(std::isfinite(value) ? std::max(value, 1e-16) : 1e16);
  }
  double fraction(double value) const {
    const double part = (transform(value) - low) / (step * ticks);
    return reversed ? 1 - part : part;
  }
  std::string tick(int k) const {
    return fmt::format("{}{:g}", logarithmic ? "1e" : "",
                       step * (std::round(low / step) + (reversed ? ticks - k : k)));
  }

  bool logarithmic, reversed;
  double low = HUGE_VAL, high = -HUGE_VAL, step = 1;
  int ticks = 1;
};

}  // namespace

std::string open_svg(double across, double down) {
  return fmt::format(
      "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 {0:.0f} {1:.0f}' width='{0:.0f}' "
      "height='{1:.0f}' font-family='sans-serif' font-size='13'>"
      "<rect width='100%' height='100%' fill='white'/>\n",
      across, down);
}

std::string label(double x, double y, const char* anchor, const std::string& text,
                  const char* colour) {
  return fmt::format("<text x='{:.1f}' y='{:.1f}' text-anchor='{}' fill='{}'>{}</text>\n", x, y,
                     anchor, colour, escape_markup(text));
}

std::string plot_svg(const std::vector<Series>& series, const Axis& x, const Axis& y) {
  constexpr std::array<const char*, 7> colours = {"#c2410c", "#1d4ed8", "#15803d", "#7e22ce",
                                                  "#a16207", "#0e7490", "#374151"};
  const Scale across(series, &std::pair<double, double>::first, x),
      up(series, &std::pair<double, double>::second, y);
  std::string svg = open_svg(whole_width, whole_height) + label(4, 16, "start", y.name) +
                    label(left + width / 2, top + height + 38, "middle", x.name);
  for (int k = 0; k <= across.ticks; ++k) {
    const double at = left + width * k / across.ticks;
    svg += fmt::format("<path stroke='#ddd' d='M{:.1f} {}v{}'/>", at, top, height) +
           label(at, top + height + 17, "middle", across.tick(k));
  }
  for (int k = 0; k <= up.ticks; ++k) {
    const double at = top + height - height * k / up.ticks;
    svg += fmt::format("<path stroke='#ddd' d='M{} {:.1f}h{}'/>", left, at, width) +
           label(left - 5, at + 4, "end", up.tick(k));
  }
  for (size_t k = 0; k < series.size(); ++k) {
    const char* colour = colours[k % colours.size()];
    std::string path;
    char command = 'M';
    for (const auto& [a, b] : series[k].points) {
      if (std::isnan(a)) {
        command = 'M';
        continue;
      }
      const double px = left + width * across.fraction(a), py = top + height * (1 - up.fraction(b));
      path += fmt::format("{}{:.1f} {:.1f}", std::exchange(command, ' '), px, py);
      if (series[k].points.size() < 20 || series[k].dots_only)
        svg += fmt::format("<circle cx='{:.1f}' cy='{:.1f}' r='3' fill='{}'/>", px, py, colour);
    }
    if (!series[k].dots_only)
      svg +=
          fmt::format("<path fill='none' stroke='{}' stroke-width='1.5' d='{}'/>\n", colour, path);
    svg += label(left + width + 12, top + 12 + 18 * double(k), "start", series[k].name, colour);
  }
  return svg + "</svg>\n";
}

std::string join_plots(const std::vector<std::string>& plots) {
  std::string svg = open_svg(2 * whole_width, whole_height * std::ceil(double(plots.size()) / 2));
  for (size_t k = 0; k < plots.size(); ++k) {
    svg += fmt::format("<g transform='translate({} {})'>{}</g>\n", whole_width * double(k % 2),
                       whole_height * std::floor(double(k) / 2), plots[k]);
  }
  return svg + "</svg>\n";
}

}  // namespace rankine::formats
