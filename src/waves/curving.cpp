#include "waves/curving.hpp"

#include "mesh/geometry.hpp"
#include "mesh/shaping.hpp"
#include "waves/rays.hpp"

namespace rankine::waves {
namespace {

/// min det J / max det J of a curved cell, under which its curved faces are shortened.
constexpr double least_evenness = 0.25, shortening = 0.6;
constexpr int most_rounds = 10;

mesh::Cell make_cell(const mesh::Mesh& curved, const Triangulation& mesh,
                     const Triangle& triangle) {
  mesh::Cell cell;
  Matrix corners(3, 2);
  for (int k = 0; k < 3; ++k) {
    cell.vertex[k] = triangle.vertex[k];
    if (mesh.is_boundary(triangle.surface[k])) cell.patch[k] = triangle.surface[k];
    corners.row(k) = mesh.at(triangle.vertex[k]);
  }
  cell.nodes = basis::barycentric(curved.geometry_basis().nodes()) * corners;
  cell.target = mesh::affine_jacobian(curved, cell);
  mesh::fit_to_boundary(curved, cell);
  return cell;
}

/// Bends a face on a wave toward it, as far as its two cells allow.
void bend_to_wave(const Triangulation& mesh, int t, int side, mesh::Mesh& curved) {
  const Triangle& near = mesh.cells[t];
  const int line = near.surface[side], a = near.from(side), b = near.to(side);
  const Triangle& far = mesh.cells[near.neighbour[side]];
  mesh::Cell &first = curved.cells[t], &second = curved.cells[near.neighbour[side]];
  const Row goal = mesh.lines[line].at((mesh.arc_on(line, a) + mesh.arc_on(line, b)) / 2).position;
  const double before = std::min(mesh::evenness(curved, first), mesh::evenness(curved, second));
  for (const double part : {1.0, 0.5}) {
    Matrix nodes = mesh::face_nodes(curved, first, side);
    nodes.row(1) += part * (goal - nodes.row(1));
    std::pair<mesh::Cell, mesh::Cell> bent = {first, second};
    mesh::bend_face(curved, bent.first, side, nodes);
    mesh::bend_face(curved, bent.second, 3 - far.find(a) - far.find(b), nodes.colwise().reverse());
    const double after =
        std::min(mesh::evenness(curved, bent.first), mesh::evenness(curved, bent.second));
    if (after < std::min(before, least_evenness)) continue;
    std::tie(first, second) = bent;
    return;
  }
}

}  // namespace

mesh::Mesh curve_boundary(const mesh::Mesh& like, const Triangulation& mesh) {
  mesh::Mesh curved{2, 2, 0, mesh.vertex_count(), {}, like.patches};
  for (const Triangle& triangle : mesh.cells)
    curved.cells.push_back(make_cell(curved, mesh, triangle));
  return curved;
}

mesh::Mesh make_curved_mesh(const mesh::Mesh& like, SizeLimits limits, Triangulation& mesh) {
  for (const mesh::Patch& patch : *like.patches) limits.follow(patch.curve);
  mesh::Mesh curved;
  bool even = false;
  for (int round = 0; round < most_rounds && !even; ++round) {
    for (Vertex& vertex : mesh.vertices) limits.apply(vertex);
    mesh.remesh([&](Vertex& vertex) { limits.apply(vertex); });
    curved = curve_boundary(like, mesh);
    even = true;
    for (int e = 0; e < curved.size(); ++e) {
      if (mesh::evenness(curved, curved.cells[e]) > least_evenness) continue;
      const Triangle& triangle = mesh.cells[e];
      even = false;
      for (int k = 0; k < 3; ++k) {
        if (!mesh.is_boundary(triangle.surface[k]) || mesh.lines[triangle.surface[k]].straight())
          continue;
        const Point &a = mesh.at(triangle.from(k)), &b = mesh.at(triangle.to(k));
        for (const Point& end : {a, b}) limits.add(end, shortening * (b - a).norm());
      }
    }
  }
  for (int t = 0; t < mesh.cell_count(); ++t) {
    for (int k = 0; k < 3; ++k) {
      const int line = mesh.cells[t].surface[k];
      if (line != none && mesh.cells[t].neighbour[k] > t && !mesh.lines[line].straight())
        bend_to_wave(mesh, t, k, curved);
    }
  }
  return curved;
}

mesh::Mesh resize_by_curvature(const mesh::Mesh& given) {
  const Triangulation before(given);
  Triangulation mesh = before;
  mesh::Mesh curved = make_curved_mesh(given, SizeLimits(), mesh);
  int hint = 0;
  for (int e = 0; e < curved.size(); ++e) {
    hint = locate(before, centre_of(mesh, e).x, hint).triangle;
    curved.cells[e].field = mesh::mean_field(given, given.cells[hint]);
  }
  return curved;
}

}  // namespace rankine::waves
