#include "post/setup.hpp"

#include <fmt/format.h>

#include "mesh/geometry.hpp"

namespace rankine::post {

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

}  // namespace rankine::post
