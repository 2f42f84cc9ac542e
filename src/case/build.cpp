#include "case/build.hpp"

#include <fmt/format.h>

#include <cmath>

#include "case/first_mesh.hpp"
#include "case/steps.hpp"
#include "mesh/geometry.hpp"
#include "mesh/shaping.hpp"
#include "profile.hpp"

namespace rankine::cases {
namespace {

void read_times(const CaseFile& file, Setup& setup) {
  const Value times = file["output.times"];
  const Matrix box = mesh::bounding_box(setup.mesh);
  setup.times = times.lists[0];
  for (const double time : setup.times) {
    const double t = setup.units.solver_position(to_row({0, time}))[1];
    if (t < box(0, 1) - 1e-9 || t > box(1, 1) + 1e-9)
      times.reject(fmt::format("has {}, which is outside the mesh", time));
  }
}

void read_reference(const CaseFile& file, const FirstMesh& first, Setup& setup) {
  if (!setup.has_walls() && setup.equations != "navier_stokes")
    return file.forbid("reference", "only the walls of a steady gas have forces");
  post::Reference& reference = setup.reference;
  const Value length = file["reference.length"], area = file["reference.area"],
              origin = file["reference.origin"];
  reference.origin = Row::Zero(setup.dimension);
  if (first.chord.size() > 0) {
    reference.length = (first.chord.row(1) - first.chord.row(0)).norm();
    reference.origin = 0.75 * first.chord.row(0) + 0.25 * first.chord.row(1);
  }
  if (length.given) reference.length = length.number;
  if (setup.dimension == 2 && !setup.axisymmetric) reference.area = reference.length;
  if (area.given) reference.area = area.number;
  if (!origin.given) return;
  if (static_cast<int>(origin.lists[0].size()) != setup.dimension)
    origin.reject(fmt::format("needs {} coordinates", setup.dimension));
  reference.origin = to_row(origin.lists[0]);
}

/// A plane of symmetry that the stream crosses acts as a wall, and the flow is not that of the
/// whole body.
void check_symmetry(const CaseFile& file, const Notice& notice, const Setup& setup) {
  if (setup.dimension < 3 || !setup.freestream || setup.solid) return;
  const Row wind = setup.freestream->velocity.normalized();
  for (const mesh::Patch& patch : *setup.mesh.patches) {
    if (setup.condition_names[patch.group] != "symmetry" || !patch.surface.flat()) continue;
    const mesh::Vector3 normal = patch.surface.nearest(mesh::Vector3::Zero()).normal;
    if (std::abs(normal.dot(wind)) < 1e-6) continue;
    const std::string fault =
        fmt::format("the stream crosses the plane of symmetry '{}'. Mesh both sides of that plane",
                    setup.groups[patch.group].label());
    const Value sideslip = file["freestream.sideslip"];
    if (sideslip.number != 0) sideslip.reject("is not 0, and " + fault);
    return notice("warning: " + fault);
  }
}

}  // namespace

Row to_row(const std::vector<double>& values) {
  return Eigen::Map<const Row>(values.data(), static_cast<Eigen::Index>(values.size()));
}

std::vector<Row> read_points(const Value& points, const Setup& setup) {
  if (points.lists.empty()) return {};
  mesh::Mesh curved = setup.mesh;
  mesh::set_order(curved,
                  setup.dimension == 3 ? mesh::highest_degree_in_3d : std::max(4, curved.order));
  std::vector<Row> result;
  for (const std::vector<double>& point : points.lists) {
    result.push_back(to_row(point));
    if (result.back().size() != setup.dimension)
      points.reject(fmt::format("needs {} coordinates for each point", setup.dimension));
    if (!contains(setup.units, curved, result.back())) {
      points.reject("has the point " + mesh::describe_point(result.back()) +
                    ", which is outside the mesh");
    }
  }
  return result;
}

Setup make_setup(const CaseFile& file, const Notice& notice, const Supplies& supplies) {
  const kernels::Region region("case and mesh");
  Setup setup;
  MeshLoader loader(file, supplies, notice, setup);
  read_physics(file, supplies.law, setup);
  read_settings(file, setup);
  const std::shared_ptr<const FirstMesh> first = loader.load(setup);
  if (supplies.kept != nullptr) *supplies.kept = first;
  offset_freestream(file, first->statements, notice, setup);
  assemble_mesh(file, *first, notice, setup);
  read_reference(file, *first, setup);
  read_transport(file, setup);
  scale_problem(file, setup);
  read_scaled_settings(file, setup);
  setup.solid = first->flight.has_value();
  read_outputs(file, setup);
  setup.request.unbounded = first->chord.size() > 0;
  setup.request.mirrored = first->mirror.has_value();
  setup.mirror = first->mirror.value_or(0);
  check_symmetry(file, notice, setup);
  setup.probes = read_points(file["output.probes"], setup);
  for (const Row& point : setup.probes)
    setup.request.probes.push_back(setup.units.solver_position(point));
  read_times(file, setup);
  if (file["output.derivatives"].number != 0) add_variations(file, supplies, first, setup);
  return setup;
}

}  // namespace rankine::cases
