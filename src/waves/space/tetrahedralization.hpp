// The straight tetrahedra on which shocks are captured and cut.
#pragma once

#include "remeshing/background.hpp"
#include "waves/space/sheet.hpp"

namespace rankine::waves::space {

using Tensor = remeshing::Tensor<3>;
using State = remeshing::State<3>;
using Vertex = remeshing::Vertex<3>;
using Tetrahedron = remeshing::Corners<3>;
using Cell = remeshing::Cell<3>;
using Facet = remeshing::Facet<3>;  ///< On a shock, its normal points to the back.
using Axes = remeshing::Axes<3>;
using Background = remeshing::Background<3>;
using remeshing::Edge, remeshing::face_of, remeshing::intersect, remeshing::none;

struct Remeshing {
  int passes;
  double good;  ///< As in remeshing::Plan.
};

/// Its surfaces are the patches of the boundary, and after them the sheets of the shocks.
class Tetrahedralization final : public remeshing::Simplices<3> {
 public:
  /// Of the mesh's vertices, with the mean states of their cells still conserved.
  explicit Tetrahedralization(const mesh::Mesh& given);

  std::vector<Sheet> sheets;

  /// A shock never counts as flat.
  bool is_flat(int surface) const {
    return surface < patch_count() && shape_.patch(surface).surface.flat();
  }

  /// It ends exactly on the boundary. A vertex with no normal for a sheet is on that already.
  void put_on_surfaces(Vertex& vertex) const override;

  /// Edits the mesh toward the sizes of the background.
  void remesh(const Background& background, const Remeshing& effort);
  /// A cell with two edges along one smooth curve is flat between them once they bend. So the edge
  /// across from there is split.
  void split_ears();

 private:
  void bind(const Edge& edge, double part, Vertex& vertex) const override;
  void find_support(Vertex& vertex, const std::vector<int>& surfaces, bool may_be_corner) const;
  void put_on_boundary(Vertex& vertex) const;

  mesh::Mesh shape_;  ///< Only its patches.
};

}  // namespace rankine::waves::space
