#pragma once

#include "mesh/editing.hpp"

namespace rankine::mesh {

/// Makes a run of edits, each at a cost that does not grow with the mesh. It knows the cells around
/// each vertex, and hands out those about a place as a small mesh, on which edits are planned.
class Editor {
 public:
  struct Excerpt {
    /// Where a cell of the whole mesh is in this one.
    int find(int cell) const;

    Mesh mesh;
    std::vector<int> numbers;  ///< In the whole mesh, rising.
  };

  explicit Editor(Mesh& mesh);
  /// Closes the gaps that removed cells have left. Until then all cells keep their numbers.
  ~Editor();
  Editor(const Editor&) = delete;
  Editor& operator=(const Editor&) = delete;

  bool has(int cell) const { return mesh_.cells[cell].vertex[0] >= 0; }
  /// Those that hold the edge from a to b, in rising order.
  std::vector<int> cells_around(int a, int b) const;
  /// The cells that share a vertex with one.
  Excerpt around(int cell) const;

  /// As mesh::apply(), for an edit that was planned on the excerpt.
  void apply(const Excerpt& excerpt, const Edit& edit);
  /// Writes back the cells of an excerpt, whose connectivity must be as it was.
  void store(const Excerpt& excerpt);
  /// Halves an edge. Returns the cells that it had, whose children are in their places and then at
  /// the end; or none if that would invert one.
  std::vector<int> split(int a, int b);
  /// The same by plan_cut(), which cannot fail.
  void cut(int a, int b);

 private:
  Excerpt copy(const std::vector<int>& cells) const;

  Mesh& mesh_;
  std::vector<std::vector<int>> around_;  ///< By vertex.
};

}  // namespace rankine::mesh
