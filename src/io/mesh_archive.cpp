#include "io/mesh_archive.hpp"

#include <Eigen/LU>
#include <set>

#include "mesh/geometry.hpp"
#include "rankine/error.hpp"

namespace rankine::io {
namespace {

using nlohmann::json;

constexpr int highest_degree = 12;

int bounded(const json& value, int low, int high) {
  require(value.is_number_integer() && value >= low && value <= high,
          "a count or an index is out of range");
  return value.get<int>();
}

void check_conformity(const mesh::Mesh& mesh) {
  const mesh::Neighbours neighbours = mesh::find_neighbours(mesh);
  std::set<std::vector<int>> seen;
  for (int e = 0; e < mesh.size(); ++e) {
    for (int face = 0; face < mesh.faces(); ++face) {
      std::vector<int> ends = mesh::side_vertices(mesh, {e, face});
      if (mesh.dimension == 1) ends.push_back(-1 - face);
      require(ends[0] != ends[1] && seen.insert(ends).second, "elements overlap");
    }
  }
  for (int e = 0; e < mesh.size(); ++e) {
    for (int face = 0; face < mesh.faces(); ++face) {
      const mesh::Side other = neighbours[e][face];
      require(other.exists() == (mesh.cells[e].patch[face] == mesh::interior),
              "the mesh has a hole");
      if (!other.exists()) continue;
      const Matrix own = mesh::face_nodes(mesh, mesh.cells[e], face);
      const Matrix twin =
          mesh::face_nodes(mesh, mesh.cells[other.cell], other.face).colwise().reverse();
      require((own - twin).norm() < 1e-6 * (1 + own.norm()), "neighbouring elements do not meet");
    }
  }
}

}  // namespace

void require(bool condition, const char* fault) {
  if (!condition) throw InputError(std::string("is damaged: ") + fault);
}

json pack_matrix(const Matrix& matrix) {
  return std::vector<double>(matrix.data(), matrix.data() + matrix.size());
}

Matrix unpack_matrix(const json& json, int rows, int columns) {
  const auto values = json.get<std::vector<double>>();
  require(values.size() == static_cast<size_t>(rows) * columns, "an array has the wrong size");
  Matrix matrix = Eigen::Map<const Matrix>(values.data(), rows, columns);
  require(matrix.allFinite(), "a value is not a number");
  return matrix;
}

json pack_patches(const std::vector<mesh::Patch>& patches) {
  json list = json::array();
  for (const mesh::Patch& patch : patches) {
    json pieces = json::array();
    for (const Matrix& piece : patch.curve.pieces()) pieces.push_back(pack_matrix(piece));
    list.push_back({{"group", patch.group}, {"pieces", pieces}});
  }
  return list;
}

Patches unpack_patches(const json& json, int groups, int dimension) {
  std::vector<mesh::Patch> patches;
  for (const auto& patch : json) {
    patches.push_back({bounded(patch.at("group"), 0, groups - 1), {}});
    if (dimension == 1) continue;
    std::vector<Matrix> pieces;
    for (const auto& piece : patch.at("pieces")) {
      pieces.push_back(unpack_matrix(piece, bounded(piece.size() / 2, 2, highest_degree + 1), 2));
    }
    require(!pieces.empty(), "a boundary has no curve");
    patches.back().curve = mesh::Curve(pieces);
    require(std::isnormal(patches.back().curve.length()), "a boundary has no length");
  }
  return std::make_shared<const std::vector<mesh::Patch>>(patches);
}

json pack_cells(const mesh::Mesh& mesh) {
  json cells = json::array();
  for (const mesh::Cell& cell : mesh.cells) {
    cells.push_back({{"vertex", cell.vertex},
                     {"patch", cell.patch},
                     {"nodes", pack_matrix(cell.nodes)},
                     {"target", pack_matrix(cell.target)},
                     {"field", pack_matrix(cell.field)},
                     {"weights", {cell.stiffness, cell.leeway, cell.damping}}});
  }
  return {{"dimension", mesh.dimension},
          {"order", mesh.order},
          {"degree", mesh.degree},
          {"vertex_limit", mesh.vertex_limit},
          {"cells", cells}};
}

mesh::Mesh unpack_cells(const json& json, const Patches& patches, int dimension, int components) {
  mesh::Mesh mesh;
  mesh.patches = patches;
  mesh.dimension = bounded(json.at("dimension"), dimension, dimension);
  mesh.order = bounded(json.at("order"), 1, highest_degree);
  mesh.degree = bounded(json.at("degree"), 0, highest_degree);
  mesh.vertex_limit = bounded(json.at("vertex_limit"), 0, 100000000);
  for (const auto& stored : json.at("cells")) {
    mesh::Cell& cell = mesh.cells.emplace_back();
    for (int v = 0; v < mesh.faces(); ++v) {
      cell.vertex[v] = bounded(stored.at("vertex").at(v), 0, mesh.vertex_limit - 1);
      cell.patch[v] =
          bounded(stored.at("patch").at(v), mesh::interior, static_cast<int>(patches->size()) - 1);
    }
    cell.nodes = unpack_matrix(stored.at("nodes"), mesh.geometry_basis().size(), dimension);
    cell.target = unpack_matrix(stored.at("target"), dimension, dimension);
    cell.field = unpack_matrix(stored.at("field"), mesh.field_basis().size(), components);
    const Row weights = unpack_matrix(stored.at("weights"), 1, 3);
    require(weights[0] > 0 && weights[1] > 0 && weights[2] >= 0, "a weight is negative");
    std::tie(cell.stiffness, cell.leeway, cell.damping) =
        std::tuple(weights[0], weights[1], weights[2]);
    require(cell.target.determinant() > 0 && mesh::volume(mesh, cell) > 0,
            "an element is inverted");
  }
  check_conformity(mesh);
  return mesh;
}

}  // namespace rankine::io
