#include "formats/step.hpp"

#include <gmsh.h>

#include <algorithm>
#include <cmath>

#include "formats/curvature.hpp"
#include "formats/files.hpp"
#include "formats/gmsh_session.hpp"
#include "rankine/error.hpp"

namespace rankine::formats {
namespace {

struct Unit {
  const char *mark, *name;
  double millimetres;
};

/// The unit of length that the file's geometry refers to.
Unit find_unit(std::string text) {
  // Inches and feet are defined by a metric unit, so they come first.
  static const std::vector<Unit> units = {{"'inch", "inches", 25.4},
                                          {"'foot", "feet", 304.8},
                                          {".milli.,.metre.", "millimetres", 1},
                                          {".centi.,.metre.", "centimetres", 10},
                                          {".micro.,.metre.", "micrometres", 1e-3},
                                          {"$,.metre.", "metres", 1e3}};
  const auto is_space = [](char c) { return std::isspace(static_cast<unsigned char>(c)) != 0; };
  text.erase(std::remove_if(text.begin(), text.end(), is_space), text.end());
  text = lowercase(text);
  const size_t context = text.find("global_unit_assigned_context((");
  if (context == std::string::npos) return units[2];
  const std::string used = text.substr(context, text.find(')', context) - context);
  for (const std::string_view reference : split(used, "(,")) {
    const size_t at = text.find(";" + std::string(reference) + "=");
    if (at == std::string::npos) continue;
    const std::string entity = text.substr(at, text.find(';', at + 1) - at);
    for (const Unit& unit : units) {
      if (entity.find(unit.mark) != std::string::npos) return unit;
    }
  }
  return units[2];
}

}  // namespace

double load_step(const std::filesystem::path& path, const Notice& notice) {
  const std::string text = unify_text(read_file(path, "geometry"));
  if (text.find("ISO-10303-21;") == std::string::npos)
    throw InputError("it does not start with ISO-10303-21. Export it again as STEP");
  if (text.find("END-ISO-10303-21") == std::string::npos)
    throw InputError("it is cut short. Export or copy it again");
  const PrivateFolder folder;
  const std::string copy = folder.write("geometry.step", text);
  gmsh::option::setNumber("Geometry.OCCImportLabels", 1);
  checked([&] {
    gmsh::vectorpair shapes, pieces;
    gmsh::model::occ::importShapes(copy, shapes);
    // Solids that touch must share their faces, or the flow could not pass.
    std::vector<gmsh::vectorpair> origins;
    if (shapes.size() > 1) gmsh::model::occ::fragment(shapes, {}, pieces, origins);
    gmsh::model::occ::synchronize();
  });
  if (domain_entities(2).empty())
    throw InputError("it has no solid and no face. Export the space that the gas fills");
  const int sides = domain_entities(3).empty() ? 1 : 2;
  for (const int side : domain_entities(sides)) {
    std::string label;
    gmsh::model::getEntityName(sides, side, label);
    // Gmsh gives the path of a face's label, and also passes that of a solid on to its faces.
    label = label.substr(label.rfind('/') + 1);
    const bool own = label != "NONE" && label.rfind("Open CASCADE", 0) != 0;
    add_group(sides, {side}, side, own ? label : "");
  }
  constexpr double across_model = 5;  // Elements.
  gmsh::option::setNumber("Mesh.MeshSizeMax", size_of() / across_model);
  size_by_curvature();
  const Unit unit = find_unit(text);
  notice(std::string("the STEP file's lengths are in ") + unit.name);
  return 1 / unit.millimetres;
}

}  // namespace rankine::formats
