#include "mesh/extrusion.hpp"

#include <Eigen/SVD>
#include <set>
#include <utility>

#include "basis/square.hpp"
#include "mesh/geometry.hpp"
#include "mesh/shaping.hpp"

namespace rankine::mesh {
namespace {

/// The least cosine between a direction and the normal of a face at its vertex.
constexpr double least_steepness = 0.3;
/// A lifted cell keeps this part of its least det J. Otherwise its vertices' tops are lowered.
constexpr double least_room = 0.4, lowering = 0.8;
/// Levels closer than this ratio are merged.
constexpr double least_spacing = 1.25;

/// (vertex of the face, coordinate): the unit normals into the domain.
Matrix corner_normals(const Mesh& mesh, Side side) {
  const int d = mesh.dimension;
  const Matrix points = basis::points_on_face(d, side.face, basis::reference_vertices(d - 1));
  const Eigen::VectorXd inward =
      basis::barycentric(Matrix::Identity(d, d)).col(side.face).array() - (side.face == 0 ? 1 : 0);
  Matrix normals(d, d), tangents(d, d);
  for (int k = 0; k < d; ++k) {
    for (int r = 0; r < d; ++r)
      tangents.row(r) =
          mesh.geometry_basis().derivatives(points.row(k), r) * mesh.cells[side.cell].nodes;
    normals.row(k) = (inverse_of(tangents) * inward).normalized().transpose();
  }
  return normals;
}

/// The column over one face. Its vertices are raised one at a time, and each rise leaves a cell.
/// Columns that are raised in the same order fit together.
class Column {
 public:
  Column(const Mesh& mesh, Side side, const std::map<std::vector<int>, int>& rims)
      : mesh_(mesh),
        base_(side_vertices(mesh, side)),
        top_(base_),
        lift_(Matrix::Zero(mesh.dimension, mesh.dimension)),
        nodes_(face_nodes(mesh, mesh.cells[side.cell], side.face)),
        field_(mesh.cells[side.cell].field(mesh.field_basis().face_nodes(side.face),
                                           Eigen::indexing::all)),
        floor_(mesh.cells[side.cell].patch[side.face]) {
    for (int k = 0; k < mesh.dimension; ++k) {
      const auto rim = rims.find(ridge_of(base_, k));
      sides_.push_back(rim == rims.end() ? interior : rim->second);
    }
  }

  bool has_risen() const { return floor_ == interior; }

  Cell raise(int base, int vertex, const Row& lift) {
    const int d = mesh_.dimension;
    const auto k = std::find(base_.begin(), base_.end(), base) - base_.begin();
    Cell cell;
    // (vertex of the cell, vertex of the face under it), and how far each is above that.
    Matrix under = Matrix::Identity(d + 1, d), lifts(d + 1, d);
    under(d, k) = 1;
    lifts << lift_, lift;
    for (int v = 0; v < d; ++v)
      std::tie(cell.vertex[v], cell.patch[v]) = std::pair(top_[v], sides_[v]);
    cell.vertex[d] = vertex;
    cell.patch[k] = interior;
    cell.patch[d] = std::exchange(floor_, interior);
    const auto carry = [&](const basis::Lagrange& basis, const Matrix& values) -> Matrix {
      const Matrix weights = basis::barycentric(basis.nodes()) * under;
      return basis::lagrange(d - 1, basis.degree()).values(weights.rightCols(d - 1)) * values;
    };
    cell.nodes = carry(mesh_.geometry_basis(), nodes_) +
                 basis::barycentric(mesh_.geometry_basis().nodes()) * lifts;
    cell.field = carry(mesh_.field_basis(), field_);
    if (determinant_of(affine_jacobian(mesh_, cell)) < 0)
      reorder_vertices(mesh_, cell, {1, 0, 2, 3});
    cell.target = affine_jacobian(mesh_, cell);
    cell.in_layer = true;
    top_[k] = vertex;
    lift_.row(k) = lift;
    return cell;
  }

 private:
  const Mesh& mesh_;
  std::vector<int> base_, top_, sides_;
  Matrix lift_, nodes_, field_;
  int floor_;  ///< The patch of the face that is now on top.
};

}  // namespace

std::vector<int> ridge_of(std::vector<int> vertices, int left_out) {
  vertices.erase(vertices.begin() + left_out);
  std::sort(vertices.begin(), vertices.end());
  return vertices;
}

Extrusion::Extrusion(Mesh& mesh, std::vector<Side> faces) : mesh_(mesh), faces_(std::move(faces)) {
  find_directions();
}

void Extrusion::find_directions() {
  const int d = mesh_.dimension;
  std::map<int, std::vector<Row>> own, bounds;
  std::set<std::pair<int, int>> chosen;
  std::map<std::vector<int>, int> uses;
  for (const Side side : faces_) {
    chosen.emplace(side.cell, side.face);
    const std::vector<int> vertices = side_vertices(mesh_, side);
    const Matrix normals = corner_normals(mesh_, side);
    for (int k = 0; k < d; ++k) {
      own[vertices[k]].emplace_back(normals.row(k));
      ++uses[ridge_of(vertices, k)];
    }
  }
  for (int k = 0; k < mesh_.size() * mesh_.faces(); ++k) {
    const Side side{k / mesh_.faces(), k % mesh_.faces()};
    const int patch = mesh_.cells[side.cell].patch[side.face];
    if (patch == interior || chosen.count({side.cell, side.face}) > 0) continue;
    const std::vector<int> vertices = side_vertices(mesh_, side);
    const Matrix normals = corner_normals(mesh_, side);
    for (int v = 0; v < d; ++v) {
      bounds[vertices[v]].emplace_back(normals.row(v));
      if (uses.count(ridge_of(vertices, v)) > 0) rims_[ridge_of(vertices, v)] = patch;
    }
  }
  for (const auto& [vertex, normals] : own) {
    Row mean = Row::Zero(d);
    for (const Row& normal : normals) mean += normal;
    Eigen::MatrixXd spread = Eigen::MatrixXd::Zero(d, d);
    for (const Row& normal : bounds[vertex]) spread += normal.transpose() * normal;
    const Eigen::JacobiSVD<Eigen::MatrixXd> axes(spread, Eigen::ComputeFullU);
    for (int c = 0; c < d && axes.singularValues()[c] > 0.01; ++c)
      mean -= mean.dot(axes.matrixU().col(c)) * axes.matrixU().col(c).transpose();
    double least = 1;
    for (const Row& normal : normals)
      least = std::min(least, normal.dot(mean) / (mean.norm() + 1e-6));
    directions_[vertex] = least > least_steepness ? Row(mean.normalized() / least) : Row::Zero(d);
  }
}

Cell Extrusion::lifted(const Cell& cell, const std::map<int, std::vector<double>>& levels) const {
  Cell result = cell;
  for (int v = 0; v < mesh_.faces(); ++v) {
    const auto own = levels.find(cell.vertex[v]);
    if (own == levels.end() || own->second.empty()) continue;
    move_vertex(mesh_, result, v,
                corners(mesh_, cell).row(v) + own->second.back() * direction(own->first));
  }
  return result;
}

void Extrusion::make_room(std::map<int, std::vector<double>>& levels) const {
  constexpr int most_rounds = 200;
  std::vector<const Cell*> touching;
  const auto rises = [&](int vertex) { return levels.count(vertex) > 0; };
  for (const Cell& cell : mesh_.cells) {
    if (std::any_of(cell.vertex.begin(), cell.vertex.end(), rises)) touching.push_back(&cell);
  }
  for (int round = 0; round < most_rounds; ++round) {
    std::set<int> cramped;
    for (const Cell* cell : touching) {
      if (determinant_range(mesh_, lifted(*cell, levels)).low <
          least_room * determinant_range(mesh_, *cell).low)
        cramped.insert(cell->vertex.begin(), cell->vertex.end());
    }
    if (cramped.empty()) return;
    for (auto& [vertex, own] : levels) {
      if (own.empty() || cramped.count(vertex) == 0) continue;
      own.back() *= lowering;
      if (own.size() > 1 && own.back() < least_spacing * own[own.size() - 2]) own.pop_back();
    }
  }
  levels.clear();
}

void Extrusion::raise(std::map<int, std::vector<double>> levels) {
  for (auto& [vertex, own] : levels) {
    if (direction(vertex).isZero(0)) own.clear();
  }
  make_room(levels);
  std::vector<Column> columns;
  std::map<int, std::vector<int>> over;  // By vertex: its columns.
  for (const Side side : faces_) {
    for (const int vertex : side_vertices(mesh_, side))
      over[vertex].push_back(static_cast<int>(columns.size()));
    columns.emplace_back(mesh_, side, rims_);
  }
  // Levels are matched from the wall up.
  std::set<std::pair<size_t, int>> order;
  for (const auto& [vertex, own] : levels) {
    for (size_t k = 0; k < own.size(); ++k) order.emplace(k, vertex);
  }
  std::vector<Cell> added;
  std::map<int, int> tops;
  for (const auto& [k, vertex] : order) {
    tops[vertex] = mesh_.vertex_limit++;
    for (const int c : over[vertex])
      added.push_back(
          columns[c].raise(vertex, tops[vertex], levels[vertex][k] * direction(vertex)));
  }
  for (size_t c = 0; c < columns.size(); ++c) {
    if (columns[c].has_risen()) mesh_.cells[faces_[c].cell].patch[faces_[c].face] = interior;
  }
  for (Cell& cell : mesh_.cells) {
    const auto rises = [&](int vertex) { return tops.count(vertex) > 0; };
    if (std::none_of(cell.vertex.begin(), cell.vertex.end(), rises)) continue;
    cell = lifted(cell, levels);
    cell.target = affine_jacobian(mesh_, cell);
    for (int& vertex : cell.vertex) vertex = rises(vertex) ? tops[vertex] : vertex;
  }
  mesh_.cells.insert(mesh_.cells.end(), added.begin(), added.end());
}

}  // namespace rankine::mesh
