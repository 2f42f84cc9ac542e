// Line plots as self-contained SVG, and the pieces that pictures share with them.
#pragma once

#include <string>
#include <vector>

namespace rankine::formats {

struct Series {
  std::string name;
  std::vector<std::pair<double, double>> points;  ///< One whose x is not a number breaks the line.
  bool dots_only = false;
};

struct Axis {
  std::string name;
  bool logarithmic = false, reversed = false;
};

std::string plot_svg(const std::vector<Series>& series, const Axis& x, const Axis& y);

/// Plots in rows of two, as one picture.
std::string join_plots(const std::vector<std::string>& plots);

std::string open_svg(double across, double down);
std::string label(double x, double y, const char* anchor, const std::string& text,
                  const char* colour = "black");

}  // namespace rankine::formats
