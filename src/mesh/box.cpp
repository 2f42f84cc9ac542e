#include "mesh/box.hpp"

#include <algorithm>
#include <cmath>

#include "mesh/smoothing.hpp"

namespace rankine::mesh {

namespace {

/// Each brick is cut into six, one for each order in which a path may take the axes across it.
RawMesh make_block(const Row& low, const Row& high, int elements) {
  const Eigen::Array3d extent = (high - low).transpose();
  const Eigen::Array3i count = (extent * std::cbrt(elements / 6.0 / extent.prod()))
                                   .round()
                                   .max(1)
                                   .min(std::ceil(elements / 6.0))
                                   .cast<int>();
  RawMesh raw;
  raw.mesh.dimension = 3;
  raw.mesh.vertex_limit = (count + 1).prod();
  raw.groups = {{1, "left"}, {2, "right"}, {3, "bottom"}, {4, "top"}, {5, "back"}, {6, "front"}};
  for (int brick = 0; brick < count.prod(); ++brick) {
    std::array<int, 3> axes = {0, 1, 2};
    do {
      Eigen::Array3i at(brick % count[0], brick / count[0] % count[1], brick / count[0] / count[1]);
      Cell& cell = raw.mesh.cells.emplace_back();
      cell.nodes.resize(4, 3);
      for (int v = 0; v < 4; ++v) {
        if (v > 0) ++at[axes[v - 1]];
        cell.vertex[v] = at[0] + (count[0] + 1) * (at[1] + (count[1] + 1) * at[2]);
        cell.nodes.row(v) =
            low + (extent * at.cast<double>() / count.cast<double>()).matrix().transpose();
      }
      const int* first = cell.vertex.data();
      if (at[axes[2]] == 1) raw.faces[{first[0], first[1], first[2]}] = {{2 * axes[2]}, 0, {}};
      if (at[axes[0]] == count[axes[0]])
        raw.faces[{first[1], first[2], first[3]}] = {{2 * axes[0] + 1}, 0, {}};
    } while (std::next_permutation(axes.begin(), axes.end()));
  }
  orient_and_check(raw.mesh);
  return raw;
}

}  // namespace

RawMesh make_box(const Row& low, const Row& high, int elements) {
  if (low.size() == 3) return make_block(low, high, elements);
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
