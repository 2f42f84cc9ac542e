#include "formats/cell_list.hpp"

#include <fmt/format.h>
#include <gmsh.h>

#include <algorithm>
#include <map>
#include <numeric>

#include "formats/gmsh_session.hpp"
#include "rankine/error.hpp"

namespace rankine::formats {
namespace {

using Nodes = CellList::Nodes;

struct Traits {
  const char* name;
  int dimension, corners;
  std::vector<Nodes> faces;
  std::map<size_t, int> gmsh_types;  ///< By the number of nodes.
};

const Traits& traits(Shape shape) {
  // clang-format off
  static const std::vector<Traits> table = {
      {"segment", 1, 2, {}, {{2, 1}}},
      {"triangle", 2, 3, {{0, 1}, {1, 2}, {2, 0}},
       {{3, 2}, {6, 9}, {9, 20}, {10, 21}, {12, 22}, {15, 23}, {21, 25}}},
      {"quadrilateral", 2, 4, {{0, 1}, {1, 2}, {2, 3}, {3, 0}},
       {{4, 3}, {8, 16}, {9, 10}, {12, 39}, {16, 36}}},
      {"tetrahedron", 3, 4, {{0, 2, 1}, {0, 1, 3}, {1, 2, 3}, {2, 0, 3}}, {{4, 4}, {10, 11}, {20, 29}}},
      {"pyramid", 3, 5, {{0, 3, 2, 1}, {0, 1, 4}, {1, 2, 4}, {2, 3, 4}, {3, 0, 4}}, {{5, 7}}},
      {"prism", 3, 6, {{0, 2, 1}, {3, 4, 5}, {0, 1, 4, 3}, {1, 2, 5, 4}, {2, 0, 3, 5}}, {{6, 6}}},
      {"hexahedron", 3, 8,
       {{0, 3, 2, 1}, {4, 5, 6, 7}, {0, 1, 5, 4}, {1, 2, 6, 5}, {2, 3, 7, 6}, {3, 0, 4, 7}}, {{8, 5}}}};
  // clang-format on
  return table[static_cast<int>(shape)];
}

/// The simplices of a face, about its lowest node, so that both its cells split it alike. A side
/// that has collapsed to a point is left out.
std::vector<Nodes> split_face(Nodes face) {
  if (face.size() == 2) return {face};
  std::rotate(face.begin(), std::min_element(face.begin(), face.end()), face.end());
  std::vector<Nodes> triangles;
  for (size_t k = 2; k < face.size(); ++k) {
    if (face[0] != face[k - 1] && face[0] != face[k] && face[k - 1] != face[k])
      triangles.push_back({face[0], face[k - 1], face[k]});
  }
  return triangles;
}

/// Joins the cell's lowest node to each face that it is not on.
std::vector<Nodes> split_solid(const CellList::Cell& cell) {
  const size_t apex = *std::min_element(cell.nodes.begin(), cell.nodes.end());
  std::vector<Nodes> tetrahedra;
  for (const Nodes& face : faces_of(cell)) {
    for (const Nodes& base : split_face(face)) {
      if (base[0] != apex) tetrahedra.push_back({apex, base[0], base[1], base[2]});
    }
  }
  return tetrahedra;
}

/// Adds elements to Gmsh's model, whose tags count from 1.
class Loader {
 public:
  explicit Loader(size_t points) : points_(points) {}

  void add(int type, const Nodes& nodes) {
    auto& [elements, tags] = sets_[type];
    elements.push_back(++count_);
    for (const size_t node : nodes) {
      if (node >= points_) {
        throw InputError(
            fmt::format("an element has the point {}, and they run from 0 to {}. Correct it, or "
                        "export it again",
                        static_cast<long>(node), static_cast<long>(points_) - 1));
      }
      tags.push_back(node + 1);
    }
  }

  /// Gives an entity those added since the last.
  void flush(int entity) {
    for (const auto& [type, set] : sets_)
      gmsh::model::mesh::addElementsByType(entity, type, set.first, set.second);
    sets_.clear();
  }

 private:
  size_t points_, count_ = 0;
  std::map<int, std::pair<Nodes, Nodes>> sets_;
};

}  // namespace

int dimension_of(Shape shape) { return traits(shape).dimension; }
int corners_of(Shape shape) { return traits(shape).corners; }

std::vector<Nodes> faces_of(const CellList::Cell& cell) {
  std::vector<Nodes> faces = traits(cell.shape).faces;
  for (Nodes& face : faces) {
    for (size_t& corner : face) corner = cell.nodes[corner];
  }
  return faces;
}

std::vector<Nodes> simplices_of(const CellList::Cell& cell) {
  if (corners_of(cell.shape) == dimension_of(cell.shape) + 1) return {cell.nodes};
  return dimension_of(cell.shape) == 3 ? split_solid(cell) : split_face(cell.nodes);
}

void tell_of_split(int solids, const Notice& notice) {
  if (solids > 0)
    notice(fmt::format("split {} pyramids, prisms and hexahedra into tetrahedra", solids));
}

void load_cells(const CellList& list, const Notice& notice) {
  if (list.cells.empty())
    throw InputError("it has no cells. Export the whole mesh, not its surface");
  Nodes tags(list.points.size() / 3);
  std::iota(tags.begin(), tags.end(), 1);
  const int domain = gmsh::model::addDiscreteEntity(list.dimension);
  gmsh::model::mesh::addNodes(list.dimension, domain, tags, list.points);
  Loader loader(tags.size());
  int solids = 0;
  for (const CellList::Cell& cell : list.cells) {
    const Traits& own = traits(cell.shape);
    if (own.gmsh_types.count(cell.nodes.size()) == 0) {
      throw InputError(fmt::format(
          "it has a {} of {} nodes, which Rankine cannot read. Export it at a lower order",
          own.name, cell.nodes.size()));
    }
    if (cell.shape <= Shape::tetrahedron) {
      loader.add(own.gmsh_types.at(cell.nodes.size()), cell.nodes);
      continue;
    }
    ++solids;
    for (const Nodes& part : split_solid(cell))
      loader.add(traits(Shape::tetrahedron).gmsh_types.at(4), part);
  }
  loader.flush(domain);
  tell_of_split(solids, notice);

  std::vector<std::string> names;
  std::map<std::string, std::vector<int>> entities;
  const Traits& side = traits(list.dimension == 3 ? Shape::triangle : Shape::segment);
  for (const CellList::Part& part : list.parts) {
    if (entities.count(part.name) == 0) names.push_back(part.name);
    entities[part.name].push_back(gmsh::model::addDiscreteEntity(side.dimension));
    for (const Nodes& face : part.faces) {
      for (const Nodes& simplex : split_face(face))
        loader.add(side.gmsh_types.at(side.corners), simplex);
    }
    loader.flush(entities[part.name].back());
  }
  for (size_t k = 0; k < names.size(); ++k)
    add_group(side.dimension, entities[names[k]], static_cast<int>(k) + 1, names[k]);
}

}  // namespace rankine::formats
