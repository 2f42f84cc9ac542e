// Turns a list of cells and boundary faces, as a file or a generator gives them, into a Mesh.
#pragma once

#include <map>

#include "mesh/topology.hpp"

namespace rankine::mesh {

/// A physical group of boundary faces.
struct Group {
  int number = 0;
  std::string name;  ///< May be empty.

  /// Whether it stands for the faces that are in no group.
  bool leftover() const { return number == 0 && name.empty(); }
  std::string label() const { return name.empty() ? std::to_string(number) : name; }
};

struct TaggedFace {
  std::vector<int> groups;  ///< Indices into RawMesh::groups.
  int entity = 0;           ///< The geometric curve or surface that the face belongs to.
  /// The true boundary along the face, with its vertex numbers rising: as Curve's pieces, or as
  /// one of Surface's and then any details of that. If empty, the cell's own face is the true
  /// boundary.
  std::vector<Matrix> geometry;
};

struct RawMesh {
  Mesh mesh;  ///< With vertices and nodes alone, in any orientation.
  std::vector<Group> groups;
  std::map<std::vector<int>, TaggedFace> faces;  ///< By sorted vertices.
};

/// Null if the file says nothing of that face.
const TaggedFace* find_tag(const RawMesh& raw, Side side);
std::vector<Side> boundary_sides(const Mesh& mesh);
/// Multiplies all coordinates.
void scale(RawMesh& raw, double factor);

/// Orients the cells, and throws InputError if they are flat, inverted or overlap.
void orient_and_check(Mesh& mesh);

/// The groups that have a face on the boundary of the oriented mesh, in rising order.
std::vector<int> boundary_groups(const RawMesh& raw);

/// Finds the corners and patches of an oriented mesh. A face gets the first of its
/// groups that is `usable`; a boundary face with none throws InputError.
Mesh assemble(const RawMesh& raw, const std::vector<bool>& usable);

/// Maps each coordinate to (x − origin) / scale.
void rescale(Mesh& mesh, const Row& origin, const Row& scale);

/// "(x, y)", for messages.
std::string describe_point(const Row& point);

}  // namespace rankine::mesh
