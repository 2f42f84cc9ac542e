#include "waves/triangulation.hpp"

#include <algorithm>

#include "remeshing/remesher.hpp"

namespace rankine::waves {

Triangulation::Triangulation(const mesh::Mesh& mesh) : Simplices(mesh) {
  for (const mesh::Patch& patch : *mesh.patches) lines.push_back(patch.curve);
  for (Vertex& vertex : vertices) vertex.given_size = 0;
  for (const Triangle& triangle : cells) {
    // The middle one of its edges, so that the thin cells of a wall layer ask for nothing.
    std::array<double, 3> sides{};
    for (int k = 0; k < 3; ++k) sides[k] = (at(triangle.from(k)) - at(triangle.to(k))).norm();
    std::sort(sides.begin(), sides.end());
    for (const int v : triangle.vertex)
      vertices[v].given_size += sides[1] / double(vertices[v].cells.size());
  }
  for (Vertex& vertex : vertices) vertex.metric = round_metric(vertex.given_size);
  for (const Facet& facet : facets) {
    for (const int v : facet.vertex) put_on_line(facet.surface, v);
  }
}

double Triangulation::arc_on(int line, int vertex) const {
  const Vertex& own = vertices[vertex];
  return own.line == line ? own.arc : lines[line].project(own.x.transpose());
}

void Triangulation::add_normal(int line, double arc, Vertex& vertex) const {
  if (is_boundary(line) && vertex.normal(line) == nullptr)
    vertex.normals.emplace_back(line, -turned(lines[line].at(arc).tangent).normalized());
}

void Triangulation::put_on_line(int line, int vertex) {
  Vertex& own = vertices[vertex];
  const double arc = arc_on(line, vertex);
  add_normal(line, arc, own);
  if (own.line == none) std::tie(own.line, own.arc) = std::pair(line, arc);
  own.fixed = own.fixed || own.line != line;
}

void Triangulation::bind(const Edge& edge, double part, Vertex& vertex) const {
  const int facet = facet_on(edge);
  if (facet == none) return;
  vertex.line = facets[facet].surface;
  vertex.arc = (1 - part) * arc_on(vertex.line, edge[0]) + part * arc_on(vertex.line, edge[1]);
}

// It goes on from its own arc, for the nearest point of a line may be across a thin body.
void Triangulation::put_on_surfaces(Vertex& vertex) const {
  if (vertex.line == none || vertex.fixed) return;
  const mesh::Curve& line = lines[vertex.line];
  const mesh::Curve::Place near = line.at(vertex.arc);
  vertex.arc += (vertex.x - Point(near.position)).dot(Point(near.tangent));
  vertex.x = line.at(vertex.arc).position;
  vertex.normals.clear();
  add_normal(vertex.line, vertex.arc, vertex);
}

void Triangulation::remesh(const std::function<void(Vertex&)>& resize) {
  constexpr int most_passes = 14;
  constexpr double good = 0.75, settled = 0.07;
  remeshing::remesh<2>(remeshing::Background<2>(*this), {most_passes, good, settled, false, resize},
                       *this);
}

}  // namespace rankine::waves
