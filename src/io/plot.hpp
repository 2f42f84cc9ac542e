// Line plots as self-contained SVG, and the pieces that pictures share with them.
#pragma once

#include <string>
#include <vector>

namespace rankine::io {

struct Series {
  std::string name;
  std::vector<std::pair<double, double>> points;
  bool dots_only = false;
};

struct Axis {
  std::string name;
  bool logarithmic = false;
};

std::string plot_svg(const std::vector<Series>& series, const Axis& x, const Axis& y);

std::string open_svg(double width, double height);
/// `text` must need no escaping.
std::string label(double x, double y, const char* anchor, const std::string& text,
                  const char* colour = "black");

}  // namespace rankine::io
