#include "io/setup.hpp"

#include <fmt/format.h>

#include <cmath>

#include "io/setup_steps.hpp"
#include "mesh/geometry.hpp"
#include "mesh/shaping.hpp"
#include "profile.hpp"

namespace rankine::io {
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

std::vector<std::string> Setup::coordinates() const {
  if (dimension == 1) return {"x"};
  if (dimension == 3) return {"x", "y", "z"};
  return {"x", spacetime ? "t" : "y"};
}

std::string describe(const Setup& setup, const waves::Finding& finding) {
  std::string text =
      finding.message + ", at " + mesh::describe_point(setup.units.position(finding.where));
  if (finding.group >= 0) text += fmt::format(" on '{}'", setup.groups[finding.group].label());
  return finding.remedy.empty() ? text : text + ". " + finding.remedy;
}

bool contains(const Units& units, const mesh::Mesh& mesh, const Row& point) {
  const mesh::Location found = mesh::locate(mesh, units.solver_position(point));
  return found.cell >= 0 && found.distance <= 0.05 * mesh::target_size(mesh.cells[found.cell]);
}

Setup make_setup(const CaseFile& file, const Notice& notice,
                 const std::shared_ptr<const kernels::LawKernels>& custom) {
  const kernels::Region region("case and mesh");
  Setup setup;
  std::unique_ptr<GmshFile> source = open_mesh(file, setup);
  read_physics(file, custom, setup);
  read_settings(file, setup);
  read_mesh(file, source.get(), notice, setup);
  source.reset();
  scale_problem(file, setup);
  read_scaled_settings(file, setup);
  setup.probes = read_points(file["output.probes"], setup);
  read_times(file, setup);
  return setup;
}

}  // namespace rankine::io
