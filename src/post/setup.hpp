// A posed problem: what the solver sees, in units of order 1, and how that relates to the user's
// units and names. src/case builds one.
#pragma once

#include <filesystem>
#include <optional>

#include "driver/accuracy.hpp"
#include "mesh/assembly.hpp"

namespace rankine::post {

/// user value = origin + scale × solver value.
struct Units {
  Row origin, length;
  Row primitive, conserved;  ///< The scale of each variable.
  double speed = 1;          ///< The scale of a flux over that of its conserved variable.

  double stress() const { return primitive[0] * speed * speed; }  ///< Of a gas.
  Row position(const Row& x) const { return origin + x.cwiseProduct(length); }
  Row solver_position(const Row& x) const { return (x - origin).cwiseQuotient(length); }
};

/// A steady free stream, in the user's units.
struct Freestream {
  double mach;
  Row primitive;
  Row velocity;
  double pressure;

  double dynamic_pressure() const { return primitive[0] * velocity.squaredNorm() / 2; }
  double pressure_coefficient(double own) const { return (own - pressure) / dynamic_pressure(); }
};

/// What coefficients are referred to, in the user's units.
struct Reference {
  double length = 1, area = 1;
  Row origin;  ///< Of moments.
};

struct Setup;

/// The case with one parameter a little larger.
struct Variation {
  std::string name;
  double step = 0;
  /// Its mesh is not used. Empty for a parameter of the geometry.
  std::shared_ptr<const Setup> setup = {};
  /// Those of the changed geometry, in the first case's order and units; empty if it is the same.
  std::shared_ptr<const std::vector<mesh::Patch>> patches = {};
};

struct Setup {
  std::vector<std::filesystem::path> inputs;  ///< The case file, then any mesh file.
  std::string mesh_source;  ///< In words: what decides the first mesh, besides its boundary.
  std::string equations;
  int dimension = 2;
  bool spacetime = false, axisymmetric = false;
  bool solid = false;  ///< Whether the domain was made about a body.
  double mirror = 0;   ///< The z of the plane of Request::mirrored, in the user's units.
  /// The free stream, and whether all the flow comes from it, so that it fixes the total enthalpy.
  std::optional<Freestream> freestream;
  bool fed_by_freestream = false;
  Reference reference;

  Units units;
  dg::Model model;
  mesh::Mesh mesh;  ///< With the first guess, and before mesh.refine.
  tracking::Settings settings;
  outputs::Request request;
  driver::Accuracy accuracy;
  std::vector<Variation> variations;  ///< One for each derivative that is wanted.

  std::vector<mesh::Group> groups;
  std::vector<std::string> condition_names;  ///< By group; empty if it is not on the boundary.
  /// These are in the user's units.
  std::optional<dg::Gas> given_gas;
  std::vector<kernels::Formula> exact;
  kernels::Formula area;  ///< Empty if the flow is plane.
  std::vector<Row> probes;
  std::vector<double> times;
  bool indicators = false;  ///< Whether the results hold them all.

  int refined_size() const { return mesh.size() << (dimension * settings.levels); }
  const std::optional<dg::Gas>& gas() const { return given_gas; }
  bool viscous() const { return model.transport.has_value(); }
  bool steady_gas() const { return gas() && !spacetime; }
  bool projection() const { return !model.physics->has_flux(); }
  bool has_walls() const { return steady_gas() && dimension > 1; }
  std::vector<std::string> coordinates() const;
  const char* cell_name() const {
    return dimension == 1 ? "segments" : dimension == 2 ? "triangles" : "tetrahedra";
  }
  /// The length of the path that a point sweeps about the axis, or 1 if there is none.
  double sweep(const Row& position) const { return axisymmetric ? 2 * M_PI * position[1] : 1; }
  /// The primitive variables, in the user's units, of a conserved state of the solver.
  Row primitive(const Row& state) const {
    return model.physics->to_primitive(state).cwiseProduct(units.primitive);
  }
  double mach(const Row& primitive) const { return gas()->mach(primitive); }
};

/// Whether a condition of this name is that of a body.
inline bool is_wall(const std::string& name) {
  return name == "slip_wall" || name == "no_slip_wall";
}

/// A sentence or two for the user: the place, what is wrong, and the remedy.
std::string describe(const Setup& setup, const waves::Finding& finding);

/// Whether a point, in the user's units, is in the mesh or as good as on its boundary.
bool contains(const Units& units, const mesh::Mesh& mesh, const Row& point);

}  // namespace rankine::post
