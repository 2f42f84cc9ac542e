#include "formats/mesh_archive.hpp"

#include <set>

#include "basis/square.hpp"
#include "mesh/geometry.hpp"
#include "rankine/error.hpp"

namespace rankine::formats {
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
      const std::vector<int> ends = mesh::oriented_face(mesh, {e, face});
      require(std::set(ends.begin(), ends.end()).size() == ends.size() && seen.insert(ends).second,
              "elements overlap");
    }
  }
  for (int e = 0; e < mesh.size(); ++e) {
    for (int face = 0; face < mesh.faces(); ++face) {
      const mesh::Side other = neighbours[e][face];
      require(other.exists() == (mesh.cells[e].patch[face] == mesh::interior),
              "the mesh has a hole");
      if (!other.exists()) continue;
      const Matrix own = mesh::face_nodes(mesh, mesh.cells[e], face);
      const Matrix twin = mesh.cells[other.cell].nodes(
          mesh::matching_nodes(mesh, mesh.geometry_basis(), {e, face}, other),
          Eigen::indexing::all);
      require((own - twin).norm() < 1e-6 * (1 + own.norm()), "neighbouring elements do not meet");
    }
  }
}

json pack_pieces(const std::vector<Matrix>& pieces) {
  json list = json::array();
  for (const Matrix& piece : pieces) list.push_back(pack_matrix(piece));
  return list;
}

mesh::Curve unpack_curve(const json& json, int dimension) {
  std::vector<Matrix> pieces;
  for (const auto& piece : json)
    pieces.push_back(
        unpack_matrix(piece, bounded(piece.size() / dimension, 2, highest_degree + 1), dimension));
  require(!pieces.empty(), "a boundary has no curve");
  mesh::Curve curve(pieces);
  require(std::isnormal(curve.length()), "a boundary has no length");
  return curve;
}

std::vector<Matrix> unpack_triangles(const json& json) {
  std::vector<Matrix> pieces;
  for (const auto& piece : json) {
    const int degree =
        bounded(mesh::triangle_degree(static_cast<int>(piece.size() / 3)), 1, highest_degree);
    pieces.push_back(unpack_matrix(piece, basis::lagrange(2, degree).size(), 3));
  }
  return pieces;
}

void unpack_surface(const json& json, mesh::Patch& patch) {
  const std::vector<Matrix> pieces = unpack_triangles(json.at("pieces"));
  require(!pieces.empty(), "a boundary has no surface");
  patch.surface = mesh::Surface(pieces, unpack_triangles(json.value("details", json::array())));
  for (const auto& ridge : json.at("ridges"))
    patch.ridges.push_back({bounded(ridge.at("other"), 0, 100000000), ridge.at("sharp").get<bool>(),
                            unpack_curve(ridge.at("pieces"), 3)});
  for (const auto& tip : json.at("tips")) patch.tips.emplace_back(unpack_matrix(tip, 1, 3));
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
    list.push_back({{"group", patch.group}, {"pieces", pack_pieces(patch.curve.pieces())}});
    if (patch.surface.pieces().empty()) continue;
    json& stored = list.back();
    stored["pieces"] = pack_pieces(patch.surface.pieces());
    if (!patch.surface.details().empty()) stored["details"] = pack_pieces(patch.surface.details());
    stored["tips"] = pack_pieces({patch.tips.begin(), patch.tips.end()});
    stored["ridges"] = json::array();
    for (const mesh::Ridge& ridge : patch.ridges)
      stored["ridges"].push_back({{"other", ridge.other},
                                  {"sharp", ridge.sharp},
                                  {"pieces", pack_pieces(ridge.curve.pieces())}});
  }
  return list;
}

Patches unpack_patches(const json& json, int groups, int dimension) {
  std::vector<mesh::Patch> patches;
  for (const auto& patch : json) {
    patches.push_back({bounded(patch.at("group"), 0, groups - 1), {}});
    if (dimension == 2) patches.back().curve = unpack_curve(patch.at("pieces"), 2);
    if (dimension == 3) unpack_surface(patch, patches.back());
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
                     {"weights", {cell.stiffness, cell.crush_allowance, cell.damping}}});
    if (cell.shock_damping > 0) cells.back()["shock_damping"] = cell.shock_damping;
    if (cell.in_layer) cells.back()["in_layer"] = true;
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
  if (json.at("cells").empty()) return mesh;
  mesh.dimension = bounded(json.at("dimension"), dimension, dimension);
  const int highest = dimension == 3 ? mesh::highest_degree_in_3d : highest_degree;
  mesh.order = bounded(json.at("order"), 1, highest);
  mesh.degree = bounded(json.at("degree"), 0, highest);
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
    cell.shock_damping = stored.value("shock_damping", 0.0);
    cell.in_layer = stored.value("in_layer", false);
    require(weights[0] > 0 && weights[1] > 0 && weights[2] >= 0 && cell.shock_damping >= 0,
            "a weight is negative");
    std::tie(cell.stiffness, cell.crush_allowance, cell.damping) =
        std::tuple(weights[0], weights[1], weights[2]);
    require(determinant_of(cell.target) > 0 && mesh::volume(mesh, cell) > 0,
            "an element is inverted");
  }
  check_conformity(mesh);
  return mesh;
}

}  // namespace rankine::formats
