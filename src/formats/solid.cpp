#include "formats/solid.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "formats/files.hpp"
#include "formats/mesh_source.hpp"
#include "formats/step.hpp"
#include "formats/stl.hpp"
#include "geometry/healing.hpp"

namespace rankine::formats {
namespace {

/// Fit for a key of a case, and unlike any other group's.
void settle_names(std::vector<std::string>& names) {
  std::set<std::string> taken = {"sting", "farfield", "exit", "symmetry"};
  for (size_t k = 0; k < names.size(); ++k) {
    std::string& name = names[k];
    const auto is_odd = [](unsigned char c) { return c < 128 && std::isalnum(c) == 0 && c != '-'; };
    std::replace_if(name.begin(), name.end(), is_odd, '_');
    if (name.empty()) name = fmt::format("part_{}", k + 1);
    while (!taken.insert(lowercase(name)).second) name += fmt::format("_{}", k + 1);
  }
}

/// Each label of the shell is a sheet of the part that `part_of` gives.
template <class PartOf>
void add_shell(geometry::Facets shell, const PartOf& part_of, geometry::Body& body) {
  std::map<int, int> labels;
  for (geometry::Triangle& triangle : shell.triangles) {
    const auto [found, added] = labels.try_emplace(triangle.label, body.parts.size());
    if (added) body.parts.push_back(part_of(triangle.label));
    triangle.label = found->second;
  }
  shell.reverse();
  body.facets.append(shell);
}

/// Solids of one name are one part.
int find_part(const std::string& name, geometry::Body& body) {
  const auto part = std::find(body.names.begin(), body.names.end(), name) - body.names.begin();
  if (part == static_cast<int>(body.names.size()) || name.empty()) {
    body.names.push_back(name);
    return static_cast<int>(body.names.size()) - 1;
  }
  return static_cast<int>(part);
}

/// Some writers make a solid of each facet.
geometry::Body read_stl(const std::filesystem::path& path) {
  Stl stl = parse_stl(read_file(path, "solid"));
  std::map<std::string, int> firsts;
  for (geometry::Triangle& triangle : stl.soup.triangles)
    triangle.label = firsts.try_emplace(stl.names[triangle.label], triangle.label).first->second;
  geometry::Body body;
  const auto part_of = [&](int label) {
    return find_part(firsts.size() > 1 ? stl.names[label] : "", body);
  };
  for (const geometry::Facets& shell : geometry::heal(std::move(stl.soup)))
    add_shell(shell, part_of, body);
  return body;
}

geometry::Body read_step(const std::filesystem::path& path, const Notice& notice) {
  geometry::Body body;
  for (StepSolid& solid : tessellate_step(path, notice)) {
    const int part = find_part(solid.name, body);
    for (const geometry::Facets& shell : geometry::heal(std::move(solid.soup)))
      add_shell(
          shell, [part](int) { return part; }, body);
  }
  return body;
}

}  // namespace

geometry::Body read_solid(const std::filesystem::path& path, const Notice& notice) {
  geometry::Body body =
      format_of(path) == MeshFormat::stl ? read_stl(path) : read_step(path, notice);
  std::vector<double> areas(body.names.size());
  for (int t = 0; t < body.facets.size(); ++t)
    areas[body.parts[body.facets.triangles[t].label]] += body.facets.area(t).norm();
  std::string& largest = body.names[std::max_element(areas.begin(), areas.end()) - areas.begin()];
  if (largest.empty() || areas.size() == 1) largest = "body";
  settle_names(body.names);
  return body;
}

}  // namespace rankine::formats
