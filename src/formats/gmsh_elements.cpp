#include "formats/gmsh_elements.hpp"

#include <fmt/format.h>
#include <gmsh.h>

#include <algorithm>

#include "rankine/error.hpp"

namespace rankine::formats {
namespace {

/// It goes by type alone, since Gmsh 4.8 frees memory wrongly when asked to describe a prism.
void describe_solid(ElementSet& set) {
  constexpr int highest_order = 9;
  const std::map<Shape, std::string> names = {{Shape::tetrahedron, "Tetrahedron"},
                                              {Shape::pyramid, "Pyramid"},
                                              {Shape::prism, "Prism"},
                                              {Shape::hexahedron, "Hexahedron"}};
  for (const auto& [shape, name] : names) {
    const int last = highest_order + (shape == Shape::tetrahedron ? 1 : 0);
    for (int order = 1; order <= last; ++order) {
      if (set.type != gmsh::model::mesh::getElementType(name, order, false) &&
          set.type != gmsh::model::mesh::getElementType(name, order, true))
        continue;
      set.shape = shape;
      set.order = order;
      set.corners = corners_of(shape);
      return;
    }
  }
  throw InputError(
      fmt::format("it has elements of Gmsh's type {}. Mesh it with tetrahedra, pyramids, prisms "
                  "and hexahedra alone",
                  set.type));
}

Matrix reference_corners(Shape shape) {
  // clang-format off
  switch (shape) {
    case Shape::quadrilateral:
      return (Matrix(4, 2) << -1, -1,  1, -1,  1, 1,  -1, 1).finished();
    case Shape::pyramid:
      return (Matrix(5, 3) << -1, -1, 0,  1, -1, 0,  1, 1, 0,  -1, 1, 0,  0, 0, 1).finished();
    case Shape::prism:
      return (Matrix(6, 3) << 0, 0, -1,  1, 0, -1,  0, 1, -1,
                              0, 0,  1,  1, 0,  1,  0, 1,  1).finished();
    case Shape::hexahedron:
      return (Matrix(8, 3) << -1, -1, -1,  1, -1, -1,  1, 1, -1,  -1, 1, -1,
                              -1, -1,  1,  1, -1,  1,  1, 1,  1,  -1, 1,  1).finished();
    default:
      return basis::reference_vertices(dimension_of(shape));
  }
  // clang-format on
}

}  // namespace

std::vector<std::vector<int>> ElementSet::split(size_t k) const {
  const CellList::Cell cell{shape, {element(k), element(k) + corners}};
  std::vector<std::vector<int>> simplices;
  for (const CellList::Nodes& part : simplices_of(cell)) {
    std::vector<int>& simplex = simplices.emplace_back();
    for (const size_t tag : part) {
      simplex.push_back(static_cast<int>(std::find(cell.nodes.begin(), cell.nodes.end(), tag) -
                                         cell.nodes.begin()));
    }
  }
  return simplices;
}

std::vector<ElementSet> elements_of(int dimension, int entity) {
  std::vector<int> types;
  std::vector<std::vector<size_t>> tags, nodes;
  gmsh::model::mesh::getElements(types, tags, nodes, dimension, entity);
  std::vector<ElementSet> sets(types.size());
  for (size_t k = 0; k < types.size(); ++k) {
    ElementSet& set = sets[k];
    set.type = types[k];
    set.node_tags = std::move(nodes[k]);
    if (dimension == 3) {
      set.nodes = static_cast<int>(set.node_tags.size() / tags[k].size());
      describe_solid(set);
      continue;
    }
    std::string name;
    std::vector<double> reference;
    gmsh::model::mesh::getElementProperties(set.type, name, dimension, set.order, set.nodes,
                                            reference, set.corners);
    if (dimension == 2) set.shape = set.corners == 3 ? Shape::triangle : Shape::quadrilateral;
  }
  return sets;
}

const Matrix& Interpolation::on(const std::vector<int>& corners) {
  Matrix& matrix = known_[corners];
  if (matrix.size() > 0) return matrix;
  const int d = dimension_of(set_.shape);
  const Matrix weights = basis::barycentric(basis::lagrange(d, order_).nodes());
  Matrix points = Matrix::Zero(weights.rows(), 3);
  points.leftCols(d) = weights * reference_corners(set_.shape)(corners, Eigen::indexing::all);
  std::vector<double> values;
  int components = 0, orientations = 0;
  gmsh::model::mesh::getBasisFunctions(set_.type, {points.data(), points.data() + points.size()},
                                       "Lagrange", components, values, orientations);
  return matrix = Eigen::Map<Matrix>(values.data(), points.rows(), set_.nodes);
}

}  // namespace rankine::formats
