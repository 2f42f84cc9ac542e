#include "waves/space/curving.hpp"

#include "mesh/geometry.hpp"
#include "mesh/shaping.hpp"
#include "mesh/smoothing.hpp"

namespace rankine::waves::space {
namespace {

constexpr int elastic_sweeps = 20, yielding_rounds = 8;
constexpr double least_evenness = 0.15, yielding = 0.6;

mesh::Mesh make_straight_mesh(const mesh::Mesh& given, const Tetrahedralization& straight) {
  mesh::Mesh mesh{3, 1, 0, straight.vertex_count(), {}, given.patches};
  for (const Cell& own : straight.cells) {
    mesh::Cell& cell = mesh.cells.emplace_back();
    cell.vertex = own.vertex;
    cell.nodes.resize(4, 3);
    for (int k = 0; k < 4; ++k) {
      const Vertex& vertex = straight.vertices[own.vertex[k]];
      cell.nodes.row(mesh.geometry_basis().vertex_node(k)) =
          vertex.support.project(vertex.x.transpose());
      if (straight.is_boundary(own.surface[k])) cell.patch[k] = own.surface[k];
    }
  }
  mesh::reset_targets(mesh);
  return mesh;
}

/// The node in the middle of an edge.
struct Middle {
  int node;
  Point chord;     ///< Where it would be on a straight edge.
  Tensor freedom;  ///< Projects onto the directions in which it follows its neighbours.
  bool may_yield = true;
};

/// The middle of an arc with these normals at its ends lies this far off the chord.
Point bow(const Point& chord, const Point& from, const Point& to) {
  return (to - from).dot(chord) / 8 * (from + to).normalized();
}

Middle place_middle(const Edge& edge, int node, Tetrahedralization& mesh, Matrix& nodes) {
  const int v = mesh.add_between(edge, 0.5);
  Vertex vertex = mesh.vertices[v];
  mesh.vertices.pop_back();
  Middle middle{node, vertex.x, Tensor::Identity()};
  if (vertex.support.curved() || vertex.support.curve != nullptr || vertex.support.corner) {
    middle.freedom.setZero();
    middle.may_yield = false;
    return middle;
  }
  for (const auto& [surface, normal] : vertex.normals) {
    const Point rest = (middle.freedom * normal).normalized();
    middle.freedom -= rest * rest.transpose();
    const Point *from = mesh.vertices[edge[0]].normal(surface),
                *to = mesh.vertices[edge[1]].normal(surface);
    if (surface < mesh.patch_count() || from == nullptr || to == nullptr) continue;
    // The sheet's own place is too rough to give so small a difference.
    const Point offset = bow(mesh.at(edge[1]) - mesh.at(edge[0]), *from, *to);
    nodes.row(node) += offset.dot(rest) * rest;
  }
  return middle;
}

bool shorten_in(const mesh::Mesh& curved, const Tetrahedralization& straight,
                Tetrahedralization& sizes) {
  constexpr double nearly_inverted = 0.02, shortening = 0.65;
  bool any = false;
  for (int e = 0; e < curved.size(); ++e) {
    if (mesh::evenness(curved, curved.cells[e]) > nearly_inverted) continue;
    any = true;
    for (const auto& [a, b] : basis::edges(3)) {
      const Vertex &from = straight.vertices[curved.cells[e].vertex[a]],
                   &to = straight.vertices[curved.cells[e].vertex[b]];
      if (!from.curved || !to.curved) continue;
      const Point edge = to.x - from.x, middle = (from.x + to.x) / 2,
                  rate = edge / (shortening * edge.squaredNorm());
      for (Vertex& vertex : sizes.vertices) {
        if ((vertex.x - middle).norm() < 0.6 * edge.norm())
          vertex.metric = intersect(vertex.metric, rate * rate.transpose());
      }
    }
  }
  return any;
}

}  // namespace

mesh::Mesh make_curved_mesh(const mesh::Mesh& given, const Tetrahedralization& straight) {
  mesh::Mesh mesh = make_straight_mesh(given, straight);
  mesh::set_order(mesh, 2);
  const mesh::Numbering numbering(mesh);
  Matrix nodes = numbering.gather(mesh), bends = Matrix::Zero(nodes.rows(), 3);
  Tetrahedralization scratch = straight;
  std::vector<Middle> middles;
  std::vector<bool> seen(numbering.size, false);
  for (int e = 0; e < mesh.size(); ++e) {
    for (const std::array<int, 2>& ends : basis::edges(3)) {
      basis::LatticeIndex index{};
      index[ends[0]] = index[ends[1]] = 1;
      const int node = numbering.node[e][mesh.geometry_basis().find(index)];
      if (seen[node]) continue;
      seen[node] = true;
      const Edge edge = {mesh.cells[e].vertex[ends[0]], mesh.cells[e].vertex[ends[1]]};
      middles.push_back(place_middle(edge, node, scratch, nodes));
      bends.row(node) = nodes.row(node) - middles.back().chord.transpose();
    }
  }
  const mesh::SparseRows stiffness = mesh::elastic_stiffness(mesh, numbering);
  for (int sweep = 0; sweep < elastic_sweeps; ++sweep) {
    for (const Middle& middle : middles) {
      const int first = 3 * middle.node;
      const Point force = stiffness.middleRows(first, 3) * bends.reshaped<Eigen::RowMajor>();
      double rate = 0;
      for (int c = first; c < first + 3; ++c) rate += stiffness.coeff(c, c) / 2;
      bends.row(middle.node) -= middle.freedom * force / rate;
    }
  }
  // The edges of a cell that this bends too far give way, but for those of a curved boundary.
  for (int round = 0; round < yielding_rounds; ++round) {
    for (const Middle& middle : middles)
      nodes.row(middle.node) = middle.chord.transpose() + bends.row(middle.node);
    numbering.scatter(nodes, mesh);
    std::vector<bool> yields(numbering.size, false);
    for (int e = 0; e < mesh.size(); ++e) {
      const auto is_on_curved_patch = [&](int v) { return straight.vertices[v].support.curved(); };
      const Tetrahedron& vertices = mesh.cells[e].vertex;
      if (std::count_if(vertices.begin(), vertices.end(), is_on_curved_patch) > 1 ||
          mesh::evenness(mesh, mesh.cells[e]) > least_evenness)
        continue;
      for (const int node : numbering.node[e]) yields[node] = true;
    }
    for (const Middle& middle : middles) {
      if (yields[middle.node] && middle.may_yield) bends.row(middle.node) *= yielding;
    }
  }
  return mesh;
}

bool shorten_bulging_edges(const mesh::Mesh& curved, const Mender& mend,
                           const Tetrahedralization& straight, Tetrahedralization& sizes) {
  mesh::Mesh mended = curved;
  if (mend(mended)) return false;
  const bool any = shorten_in(curved, straight, sizes);
  return shorten_in(mended, straight, sizes) || any;
}

}  // namespace rankine::waves::space
