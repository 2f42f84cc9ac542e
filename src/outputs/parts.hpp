// The outputs of a steady gas: the quantities of dg/gauges.hpp, summed over parts of the boundary.
// All are in the solver's units.
#pragma once

#include <functional>

#include "dg/gauges.hpp"
#include "tracking/progress.hpp"

namespace rankine::outputs {

namespace gauge = dg::gauge;

/// A problem that differs from the solved one by a small step.
struct Neighbour {
  /// Empty if it is the same. It has all that the solve added to the given one.
  std::optional<dg::Model> model = {};
  dg::Datum datum = {};  ///< With a model.
  /// The same patches in other places; empty if they stay.
  std::shared_ptr<const std::vector<mesh::Patch>> patches = {};
};

/// What the outputs are measured by.
struct Request {
  enum class Role { none, wall, opening };

  std::vector<Role> roles;  ///< By group. Empty unless the flow is a steady gas.
  dg::Datum datum;
  Row wind = {};  ///< The free stream's direction; empty if there is none.
  double dynamic_pressure = 0;
  bool axisymmetric = false;
  bool mirrored = false;   ///< Whether the mesh is a half in z, and the outputs are of the whole.
  bool unbounded = false;  ///< Whether the openings only stand for a stream with no end.
  std::vector<Row> probes = {};
  bool heeds_pressures = false;  ///< Whether those at the probes may steer the refinement.
  /// Those of a solution, if slopes are wanted.
  std::function<std::vector<Neighbour>(const tracking::Progress&)> neighbours = {};

  /// The first so many components of a force do not cancel.
  int axes(int dimension) const { return axisymmetric ? 1 : mirrored ? 2 : dimension; }
};

/// A group's faces. Those of a wall's base are a part of their own: a base is a flat wall that
/// faces downstream, or any wall that does so in a wake.
struct Part {
  int group = 0;
  bool wall = false, base = false;
  bool in_wake = false;  ///< Whether the equations do not set the pressure on this base.
  bool heated = false;   ///< Whether heat flows into this wall.
  std::vector<mesh::Side> faces = {};

  /// Whether refinement can make its loads right.
  bool is_judged() const { return wall && !in_wake; }
};

/// In the order of their groups.
std::vector<Part> list_parts(const Request& request, const dg::Model& model,
                             const tracking::Progress& progress);

/// The quantities that the part has, and that no symmetry makes 0.
std::vector<int> list_quantities(const Request& request, int dimension, const Part& part);

/// (part, quantity)
Matrix sum_parts(const Request& request, const dg::Model& model, const mesh::Mesh& mesh,
                 const std::vector<Part>& parts);

}  // namespace rankine::outputs
