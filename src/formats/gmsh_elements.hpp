// The elements of Gmsh's model, and their maps on the simplices that they split into.
#pragma once

#include <map>
#include <vector>

#include "basis/lagrange.hpp"
#include "formats/cell_list.hpp"

namespace rankine::formats {

/// Elements of one type.
struct ElementSet {
  Shape shape = Shape::segment;
  int type = 0, order = 0, nodes = 0, corners = 0;
  std::vector<size_t> node_tags;

  size_t size() const { return node_tags.size() / nodes; }
  const size_t* element(size_t k) const { return &node_tags[k * nodes]; }
  /// The simplices of a face or a solid, each by its corners in the element. Neighbours agree.
  std::vector<std::vector<int>> split(size_t k) const;
};

std::vector<ElementSet> elements_of(int dimension, int entity);

/// The maps of a set's elements at the lattice nodes of simplices of one order.
class Interpolation {
 public:
  Interpolation(const ElementSet& set, int order) : set_(set), order_(order) {}

  /// (lattice node, Gmsh node), for the simplex on these corners.
  const Matrix& on(const std::vector<int>& corners);

 private:
  const ElementSet& set_;
  int order_;
  std::map<std::vector<int>, Matrix> known_;
};

}  // namespace rankine::formats
