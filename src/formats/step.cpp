#include "formats/step.hpp"

#include <gmsh.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "formats/curvature.hpp"
#include "formats/files.hpp"
#include "formats/gmsh_session.hpp"
#include "formats/step_unit.hpp"
#include "formats/stl.hpp"
#include "rankine/error.hpp"

namespace rankine::formats {
namespace {

/// Gmsh gives the path of a label, and also passes that of a solid on to its faces.
std::string name_of(int dimension, int entity) {
  std::string label;
  gmsh::model::getEntityName(dimension, entity, label);
  label = label.substr(label.rfind('/') + 1);
  return label != "NONE" && label.rfind("Open CASCADE", 0) != 0 ? decode_text(label) : "";
}

struct Import {
  double unit;  ///< Gmsh's millimetre, in that of the file.
  gmsh::vectorpair shapes;
};

Import import_step(const std::filesystem::path& path, const Notice& notice) {
  const std::string text = unify_text(read_file(path, "geometry"));
  if (text.find("ISO-10303-21;") == std::string::npos)
    throw InputError("it does not start with ISO-10303-21. Export it again as STEP");
  if (text.find("END-ISO-10303-21") == std::string::npos)
    throw InputError("it is cut short. Export or copy it again");
  const PrivateFolder folder;
  const std::string copy = folder.write("geometry.step", flatten_step_units(text));
  gmsh::option::setNumber("Geometry.OCCImportLabels", 1);
  const StepUnit unit = find_step_unit(text);
  Import made{1 / unit.millimetres, {}};
  checked([&] {
    gmsh::model::occ::importShapes(copy, made.shapes);
    gmsh::model::occ::synchronize();
  });
  if (domain_entities(2).empty()) throw InputError("it has no solid and no face. Export it again");
  notice("the STEP file's lengths are in " + unit.name);
  return made;
}

/// The faces of each solid, or else all faces, which may still close one.
std::vector<std::pair<std::string, gmsh::vectorpair>> list_solids() {
  gmsh::vectorpair solids, faces;
  gmsh::model::getEntities(solids, 3);
  gmsh::model::getEntities(faces, 2);
  if (solids.empty()) return {{"", faces}};
  std::vector<std::pair<std::string, gmsh::vectorpair>> list;
  for (const std::pair<int, int>& solid : solids) {
    gmsh::model::getBoundary({solid}, faces, false, false);
    list.emplace_back(name_of(3, solid.second), faces);
  }
  return list;
}

}  // namespace

double load_step(const std::filesystem::path& path, const Notice& notice) {
  const Import made = import_step(path, notice);
  // Solids that touch must share their faces, or the flow could not pass.
  checked([&] {
    gmsh::vectorpair all;
    std::vector<gmsh::vectorpair> pieces;
    if (made.shapes.size() > 1) gmsh::model::occ::fragment(made.shapes, {}, all, pieces);
    gmsh::model::occ::synchronize();
  });
  const int sides = domain_entities(3).empty() ? 1 : 2;
  for (const int side : domain_entities(sides))
    add_group(sides, {side}, side, name_of(sides, side));
  constexpr double across_model = 5;  // Elements.
  gmsh::option::setNumber("Mesh.MeshSizeMax", size_of() / across_model);
  size_by_curvature();
  return made.unit;
}

std::vector<StepSolid> tessellate_step(const std::filesystem::path& path, const Notice& notice) {
  constexpr double sag = 1.5e-4, turn = 0.3;  // Of the model's size, and in radians.
  const GmshSession session;
  const double unit = import_step(path, notice).unit;
  const PrivateFolder folder;
  gmsh::option::setNumber("Mesh.StlLinearDeflection", sag * size_of());
  // Later versions of Gmsh measure that against each face's own size, unless they are told not to.
  attempt([] { gmsh::option::setNumber("Mesh.StlLinearDeflectionRelative", 0); });
  gmsh::option::setNumber("Mesh.StlAngularDeflection", turn);
  gmsh::option::setNumber("Mesh.StlOneSolidPerSurface", 1);
  for (const int face : domain_entities(2))
    gmsh::model::setEntityName(2, face, std::to_string(face));
  checked([&] { gmsh::write((folder.path() / "faces.stl").string()); });
  const Stl stl = parse_stl(read_file(folder.path() / "faces.stl", "facets"));
  std::map<int, int> labels;  // By face.
  for (const std::string& name : stl.names) labels.emplace(std::stoi(name), labels.size());
  std::vector<StepSolid> solids;
  for (const auto& [name, faces] : list_solids()) {
    std::set<int> own;
    for (const auto& [dimension, face] : faces) {
      if (labels.count(std::abs(face)) > 0) own.insert(labels[std::abs(face)]);
    }
    geometry::Facets& soup = solids.emplace_back(StepSolid{name, {}}).soup;
    for (geometry::Triangle triangle : stl.soup.triangles) {
      if (own.count(triangle.label) == 0) continue;
      for (int& v : triangle.vertex) v = soup.add(unit * stl.soup.points[v]);
      soup.triangles.push_back(triangle);
    }
  }
  return solids;
}

}  // namespace rankine::formats
