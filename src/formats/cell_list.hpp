// A mesh as plain lists, which is how files of other programs and arrays give it.
#pragma once

#include "formats/text.hpp"

namespace rankine::formats {

enum class Shape { segment, triangle, quadrilateral, tetrahedron, pyramid, prism, hexahedron };

int dimension_of(Shape shape);
int corners_of(Shape shape);

/// What a mesh file says about the flow.
struct Statements {
  /// Groups, each with a type of boundary condition or with "wall". Where groups overlap, the first
  /// is the one to take.
  std::vector<std::pair<std::string, std::string>> conditions;
  /// In degrees, to be added to the angles of the stream as SU2 defines them.
  double angle = 0, sideslip = 0;
};

struct CellList {
  /// Rows of `points`.
  using Nodes = std::vector<size_t>;
  struct Cell {
    Shape shape;
    Nodes nodes;  ///< In Gmsh's order.
  };
  /// Parts of one name make one group.
  struct Part {
    std::string name;
    std::vector<Nodes> faces = {};  ///< By their corners.
  };

  int dimension = 2;
  std::vector<double> points;  ///< x, y and z of each.
  std::vector<Cell> cells;
  std::vector<Part> parts;
  Statements statements = {};
};

/// Each by its corners.
std::vector<CellList::Nodes> faces_of(const CellList::Cell& cell);
/// The triangles of a face, or the tetrahedra of a solid. Neighbours split a face alike.
std::vector<CellList::Nodes> simplices_of(const CellList::Cell& cell);
/// Says how many solids were split, if any.
void tell_of_split(int solids, const Notice& notice);

/// Makes it Gmsh's model, with pyramids, prisms and hexahedra split. Groups are numbered from 1.
void load_cells(const CellList& list, const Notice& notice);

}  // namespace rankine::formats
