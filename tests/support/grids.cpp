#include "support/grids.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <array>
#include <cmath>

namespace rankine::test {

formats::CellList cylinder_grid(size_t around, size_t outward) {
  formats::CellList list;
  list.parts = {{"cylinder"}, {"inflow"}, {"axis"}, {"outflow"}};
  const size_t row = around + 1;
  for (size_t j = 0; j <= outward; ++j) {
    for (size_t i = 0; i <= around; ++i) {
      const double radius = 1 + 5 * std::pow(double(j) / double(outward), 2);
      const double angle = M_PI / 2 * double(i) / double(around);
      list.points.insert(list.points.end(), {i == around ? 0 : -radius * std::cos(angle),
                                             radius * std::sin(angle), 0});
      const size_t n = j * row + i;
      if (i < around && j < outward)
        list.cells.push_back({formats::Shape::quadrilateral, {n, n + 1, n + 1 + row, n + row}});
      if (i < around && j % outward == 0) list.parts[j / outward].faces.push_back({n, n + 1});
      if (j < outward && i % around == 0) list.parts[2 + i / around].faces.push_back({n, n + row});
    }
  }
  return list;
}

std::string to_su2(const formats::CellList& list, int digits) {
  constexpr std::array types = {3, 5, 9, 10, 14, 13, 12};
  std::string text =
      fmt::format("% A grid\nNDIME= {}\nNELEM= {}\n", list.dimension, list.cells.size());
  size_t count = 0;
  for (const auto& cell : list.cells)
    text += fmt::format("{}\t{}\t{}\n", types[static_cast<int>(cell.shape)],
                        fmt::join(cell.nodes, "\t"), count++);
  text += fmt::format("NPOIN= {0} {0}\n", list.points.size() / 3);
  for (size_t k = 0; k < list.points.size(); k += 3) {
    for (int c = 0; c < list.dimension; ++c)
      text += fmt::format("{:.{}e} ", list.points[k + c], digits - 1);
    text += fmt::format("{}\n", k / 3);
  }
  text += fmt::format("NMARK= {}\n", list.parts.size());
  for (const auto& part : list.parts) {
    text += fmt::format("MARKER_TAG= {}\nMARKER_ELEMS= {}\n", part.name, part.faces.size());
    for (const auto& face : part.faces)
      text += fmt::format("{} {}\n", types[face.size() - 2], fmt::join(face, " "));
  }
  return text;
}

}  // namespace rankine::test
