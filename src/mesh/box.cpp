#include "mesh/box.hpp"

#include <algorithm>
#include <cmath>

#include "mesh/smoothing.hpp"

namespace rankine::mesh {

RawMesh make_box(const Row& low, const Row& high, int elements) {
  const int d = static_cast<int>(low.size());
  const Row extent = high - low;
  const auto count = [&](double wanted) {
    return static_cast<int>(std::clamp(std::round(wanted), 1.0, std::ceil(elements / 2.0)));
  };
  const int columns = d == 1 ? elements : count(std::sqrt(elements * extent[0] / extent[1] / 2));
  const int rows = d == 1 ? 1 : count(elements / 2.0 / columns);

  RawMesh raw;
  raw.mesh.dimension = d;
  raw.mesh.vertex_limit = (columns + 1) * (rows + d - 1);
  raw.groups = {{1, "left"}, {2, "right"}, {3, "bottom"}, {4, "top"}};
  raw.groups.resize(d == 1 ? 2 : 4);
  const auto add_cell = [&](const std::vector<int>& vertices) {
    Cell& cell = raw.mesh.cells.emplace_back();
    cell.nodes.resize(d + 1, d);
    for (int v = 0; v <= d; ++v) {
      const int column = vertices[v] % (columns + 1), row = vertices[v] / (columns + 1);
      Row part = Row::Constant(d, double(row) / rows);
      part[0] = double(column) / columns;
      cell.vertex[v] = vertices[v];
      cell.nodes.row(v) = low + extent.cwiseProduct(part);
    }
  };
  const auto tag = [&](bool on_side, int side, std::vector<int> vertices) {
    vertices.resize(d);
    if (on_side) raw.faces[vertices] = {{side}, side, {}};
  };
  for (int row = 0; row < rows; ++row) {
    for (int column = 0; column < columns; ++column) {
      const int a = row * (columns + 1) + column, b = a + 1, c = b + columns + 1, e = c - 1;
      add_cell({a, b, c});
      tag(column == 0, 0, {a, e});
      tag(column == columns - 1, 1, {b, c});
      if (d == 1) continue;
      add_cell({a, c, e});
      tag(row == 0, 2, {a, b});
      tag(row == rows - 1, 3, {e, c});
    }
  }
  return raw;
}

void shift_middle(Mesh& mesh, double widths) {
  const Numbering numbering(mesh);
  Matrix nodes = numbering.gather(mesh);
  const double low = nodes.col(0).minCoeff(), extent = nodes.col(0).maxCoeff() - low;
  const double width = mesh.cells[0].target(0, 0);
  const double middle = low + width * std::floor(extent / width / 2 + 0.25);
  nodes.col(0) += widths * width * hat(nodes.col(0), middle);
  numbering.scatter(nodes, mesh);
}

}  // namespace rankine::mesh
