// The derivatives of the outputs in the data and the shape of a problem, by their adjoints.
#pragma once

#include "outputs/parts.hpp"

namespace rankine::outputs {

/// A problem that differs from the solved one by a small step.
struct Neighbour {
  /// Empty if it is the same. It has all that the solve added to the given one.
  std::optional<dg::Model> model = {};
  dg::Datum datum = {};  ///< With a model.
  /// The same patches in other places; empty if they stay.
  std::shared_ptr<const std::vector<mesh::Patch>> patches = {};
};

/// By neighbour: the linear change in the sums over the faces. Empty if the linearization is
/// singular.
std::optional<std::vector<Row>> predict_changes(const Request& request, const dg::Model& model,
                                                const mesh::Mesh& mesh, bool nodes_move,
                                                linear::Method method, const Part& walls,
                                                const std::vector<Neighbour>& neighbours);

}  // namespace rankine::outputs
