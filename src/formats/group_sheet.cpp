#include "formats/group_sheet.hpp"

#include <fmt/format.h>

#include <Eigen/Geometry>
#include <algorithm>

#include "basis/quadrature.hpp"
#include "formats/plot.hpp"
#include "mesh/geometry.hpp"

namespace rankine::formats {
namespace {

constexpr double side = 240, caption = 22;
constexpr int columns = 4;
constexpr const char* heading = "<title>Rankine: boundary groups</title>";

/// A boundary face, on the true boundary where that is known.
struct Facet {
  Matrix rim;  ///< Points around it in three dimensions, or along it in two.
  double size = 0;
  bool flat = true;
};

Facet make_facet(const mesh::RawMesh& raw, mesh::Side at, const mesh::TaggedFace& tag) {
  const mesh::Mesh& mesh = raw.mesh;
  std::vector<Matrix> pieces = tag.geometry;
  if (pieces.empty()) pieces = {mesh::face_nodes(mesh, mesh.cells[at.cell], at.face)};
  if (mesh.dimension == 2) {
    const mesh::Curve curve(pieces);
    Facet facet{Matrix(9, 2), curve.length(), curve.straight()};
    for (int k = 0; k < 9; ++k) facet.rim.row(k) = curve.at(k * curve.length() / 8).position;
    return facet;
  }
  const basis::Lagrange& lattice = basis::lagrange(2, mesh::triangle_degree(pieces[0].rows()));
  std::vector<int> around;
  for (int edge = 0; edge < 3; ++edge)
    around.insert(around.end(), lattice.face_nodes(edge).begin(), lattice.face_nodes(edge).end());
  Facet facet{pieces[0](around, Eigen::indexing::all), 0, mesh::Surface(pieces).flat()};
  const basis::Quadrature& rule = basis::quadrature(2, 2 * lattice.degree());
  const Matrix a = lattice.derivatives(rule.points, 0) * pieces[0],
               b = lattice.derivatives(rule.points, 1) * pieces[0];
  for (int q = 0; q < rule.weights.size(); ++q)
    facet.size +=
        rule.weights[q] * mesh::Vector3(a.row(q)).cross(mesh::Vector3(b.row(q))).norm() / 2;
  return facet;
}

/// By the number of the group, and its index.
using Parts = std::map<std::pair<int, int>, std::vector<Facet>>;

Parts list_parts(const mesh::RawMesh& raw) {
  Parts parts;
  for (const mesh::Side at : mesh::boundary_sides(raw.mesh)) {
    const mesh::TaggedFace* tag = mesh::find_tag(raw, at);
    if (tag == nullptr) continue;
    for (const int g : tag->groups)
      parts[{raw.groups[g].number, g}].push_back(make_facet(raw, at, *tag));
  }
  return parts;
}

Matrix bounds(const std::vector<Facet>& facets) {
  Matrix box = facets[0].rim.topRows(1).replicate(2, 1);
  for (const Facet& facet : facets) {
    box.row(0) = box.row(0).cwiseMin(facet.rim.colwise().minCoeff());
    box.row(1) = box.row(1).cwiseMax(facet.rim.colwise().maxCoeff());
  }
  return box;
}

std::string title(const mesh::Group& group) {
  return group.name.empty() ? group.label() : fmt::format("{} '{}'", group.number, group.name);
}

/// (coordinate, across and down the page): from ahead, above and one side.
Matrix projection(int dimension) {
  if (dimension == 2) return Eigen::Vector2d(1, -1).asDiagonal();
  return (Matrix(3, 2) << 0.82, -0.24, 0, -0.91, 0.57, 0.35).finished();
}

std::string path_of(const std::vector<Facet>& facets) {
  std::string path;
  for (const Facet& facet : facets) {
    for (int k = 0; k < facet.rim.rows(); ++k)
      path += fmt::format("{}{:.3f} {:.3f}", k == 0 ? 'M' : ' ', facet.rim(k, 0), facet.rim(k, 1));
  }
  return path;
}

std::string draw_axes(int dimension) {
  std::string svg;
  for (int c = 0; c < dimension; ++c) {
    const Row way = projection(dimension).row(c);
    svg +=
        fmt::format("<path stroke='black' d='M20 50l{:.0f} {:.0f}'/>", 30 * way[0], 30 * way[1]) +
        label(20 + 40 * way[0], 54 + 40 * way[1], "middle", std::string(1, "xyz"[c]));
  }
  return svg;
}

}  // namespace

std::vector<std::string> list_groups(const mesh::RawMesh& raw) {
  const bool solid = raw.mesh.dimension == 3;
  std::vector<std::string> lines;
  for (const auto& [key, facets] : list_parts(raw)) {
    double size = 0;
    bool flat = true;
    for (const Facet& facet : facets) {
      size += facet.size;
      flat = flat && facet.flat;
    }
    Matrix box = bounds(facets);
    box = (box.array().abs() < 1e-9 * box.norm()).select(0, box);
    lines.push_back(fmt::format("{} {}: {}{} {:.5g}, from {} to {}", solid ? "face" : "edge",
                                title(raw.groups[key.second]), flat ? "" : "curved, ",
                                solid ? "area" : "length", size, mesh::describe_point(box.row(0)),
                                mesh::describe_point(box.row(1))));
  }
  return lines;
}

bool is_group_sheet(const std::string& svg) { return svg.find(heading) != std::string::npos; }

std::string draw_groups(const mesh::RawMesh& raw) {
  const int d = raw.mesh.dimension;
  Parts parts = list_parts(raw);
  const Matrix box = mesh::bounding_box(raw.mesh);
  const Matrix onto = projection(d) * side / (box.row(1) - box.row(0)).norm();
  const Row middle = box.colwise().mean();
  std::vector<Facet> all;
  for (auto& [key, facets] : parts) {
    for (Facet& facet : facets) facet.rim = (facet.rim.rowwise() - middle) * onto;
    all.insert(all.end(), facets.begin(), facets.end());
  }
  const int count = static_cast<int>(parts.size()), rows = (count + columns - 1) / columns;
  std::string svg = open_svg(80 + side * std::min(count, columns), (side + caption) * rows) +
                    heading +
                    "<defs><path id='all' fill='none' "
                    "stroke='#ccc' vector-effect='non-scaling-stroke' d='" +
                    path_of(all) + "'/></defs>\n" + draw_axes(d);
  int k = 0;
  for (const auto& [key, facets] : parts) {
    const int row = k / columns, column = k++ % columns;
    const double x = 80 + side * column, y = (side + caption) * row;
    // A small group is shown from nearer.
    const Matrix own = bounds(facets);
    const double near = 4 * (own.row(1) - own.row(0)).norm(), width = near < side / 2 ? near : side;
    const Row centre = width < side ? Row(own.colwise().mean()) : Row::Zero(2);
    svg += label(x + side / 2, y + 16, "middle",
                 title(raw.groups[key.second]) +
                     (width < side ? fmt::format(" (×{:.0f})", side / width) : "")) +
           fmt::format(
               "<svg x='{0}' y='{1}' width='{2}' height='{2}' viewBox='{3:.4f} {4:.4f} {5:.4f} "
               "{5:.4f}'>"
               "<use href='#all'/><path fill='{6}' fill-opacity='.6' stroke='#c2410c' "
               "stroke-width='{7}' "
               "vector-effect='non-scaling-stroke' d='{8}'/></svg>\n",
               x, y + caption, side, centre[0] - width / 2, centre[1] - width / 2, width,
               d == 3 ? "#fb923c" : "none", d == 3 ? 1 : 3, path_of(facets));
  }
  return svg + "</svg>\n";
}

}  // namespace rankine::formats
