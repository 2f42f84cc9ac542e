#include "formats/meshing.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <gmsh.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "formats/curvature.hpp"
#include "formats/gmsh_session.hpp"
#include "formats/quartering.hpp"
#include "rankine/error.hpp"

namespace rankine::formats {
namespace {

constexpr int most_fields = 1000;

/// The corners of a model that was made from a mesh are only nodes, and must keep them.
void clear_mesh() {
  gmsh::vectorpair above;
  bool discrete = false;
  for (int dimension = 3; dimension > 0; --dimension) {
    gmsh::vectorpair entities;
    gmsh::model::getEntities(entities, dimension);
    for (const auto& entity : entities) {
      std::string type;
      gmsh::model::getType(dimension, entity.second, type);
      discrete = discrete || type == "Discrete curve";
      above.push_back(entity);
    }
  }
  gmsh::model::mesh::clear(discrete ? above : gmsh::vectorpair());
}

/// Meshes the model, and returns the number of simplices that it makes.
double generate(int dimension, double size_factor) {
  gmsh::option::setNumber("Mesh.CharacteristicLengthFactor", size_factor);
  checked([=] {
    clear_mesh();
    gmsh::model::mesh::generate(dimension);
  });
  double cells = 0;
  for (const int entity : domain_entities(dimension)) {
    std::vector<int> types;
    std::vector<std::vector<size_t>> elements, nodes;
    gmsh::model::mesh::getElements(types, elements, nodes, dimension, entity);
    for (size_t k = 0; k < types.size(); ++k) {
      cells += static_cast<double>(nodes[k].size() - dimension * elements[k].size());
    }
  }
  return cells;
}

/// Searches for the size factor that gives the count nearest to `wanted`, and leaves that mesh.
/// Returns whether it is within a quarter of that.
bool generate_about(int dimension, double wanted, double factor) {
  double best = factor, best_miss = HUGE_VAL, last = factor;
  for (int attempt = 0; attempt < 12 && best_miss > 0.05; ++attempt) {
    const double ratio = generate(dimension, last = factor) / wanted;
    if (ratio == 0) return true;
    if (std::abs(std::log(ratio)) < best_miss) {
      best_miss = std::abs(std::log(ratio));
      best = factor;
    }
    factor *= std::pow(ratio, (attempt < 6 ? 1 : 0.6) / dimension);
  }
  if (best != last) generate(dimension, best);
  return best_miss < std::log(1.25);
}

/// Takes away what keeps a script's mesh from following the size factor.
void drop_constraints() {
  gmsh::model::mesh::removeConstraints();
  // Gmsh 4.8 cannot list its fields, and ignores the removal of one that is not there.
  for (int field = 1; field < most_fields; ++field) gmsh::model::mesh::field::remove(field);
  gmsh::model::mesh::field::setAsBackgroundMesh(-1);
}

/// Removes the fields of type BoundaryLayer, and returns whether there were any. Gmsh 4.8 cannot
/// tell a field's type, but only these have the option that is set here.
bool drop_boundary_layers() {
  bool any = false;
  for (int field = 1; field < most_fields; ++field) {
    if (!attempt([&] { gmsh::model::mesh::field::setNumber(field, "Quads", 0); }).error.empty())
      continue;
    gmsh::model::mesh::field::remove(field);
    any = true;
  }
  return any;
}

/// Unties the surfaces and volumes of a script that makes quadrilaterals, and returns whether it
/// did. Gmsh 4.8 uses freed memory when it puts pyramids on them in a second session.
bool drop_recombination() {
  checked([] {
    clear_mesh();
    gmsh::model::mesh::generate(2);
  });
  std::vector<int> types;
  gmsh::model::mesh::getElementTypes(types, 2);
  if (std::count(types.begin(), types.end(), gmsh::model::mesh::getElementType("Quadrangle", 1)) ==
      0)
    return false;
  for (const int dimension : {2, 3}) {
    gmsh::vectorpair entities;
    gmsh::model::getEntities(entities, dimension);
    gmsh::model::mesh::removeConstraints(entities);
  }
  for (const char* name : {"Mesh.RecombineAll", "Mesh.SubdivisionAlgorithm"})
    gmsh::option::setNumber(name, 0);
  return true;
}

void generate_as_asked(int dimension, const MeshingOptions& options, double own_factor,
                       const Notice& notice) {
  if (options.elements == 0) {
    const double estimate = options.size_factor < 0.3 ? generate(dimension, own_factor) /
                                                            std::pow(options.size_factor, dimension)
                                                      : 0;
    if (estimate > options.most_cells) {
      throw InputError(
          fmt::format("a size factor of {} would give about {:.1g} elements, and the "
                      "memory of this machine holds {:.1g}. Raise mesh.size_factor",
                      options.size_factor, estimate, options.most_cells));
    }
    generate(dimension, own_factor * options.size_factor);
  } else if (!generate_about(dimension, options.elements, own_factor)) {
    drop_constraints();
    notice(
        "dropped the script's size fields and transfinite constraints to come nearer to "
        "mesh.elements");
    generate_about(dimension, options.elements, own_factor);
  }
}

}  // namespace

bool mesh_geometry(int dimension, const MeshingOptions& options, const Notice& notice) {
  gmsh::option::setNumber("Mesh.ElementOrder", 1);  // Walls are curved from the geometry later.
  if (dimension == 2 && drop_boundary_layers())
    notice("dropped the script's BoundaryLayer field, since inviscid flow has no such layer");
  if (dimension == 3 && drop_recombination()) {
    notice(
        "dropped the script's Recombine and Layers, since prisms, pyramids and hexahedra would "
        "only be split into tetrahedra");
  }
  if (!options.algorithm.empty()) {
    const std::map<std::string, int> codes = {{"meshadapt", 1}, {"delaunay", 5}, {"frontal", 6}};
    gmsh::option::setNumber("Mesh.Algorithm", codes.at(options.algorithm));
  }
  if (options.elements > 0 || options.size_factor != 1) {
    gmsh::option::setNumber("Mesh.FlexibleTransfinite", 1);
  }
  const double own_factor = get_option("Mesh.CharacteristicLengthFactor");
  bool mended = false;
  try {
    generate_as_asked(dimension, options, own_factor, notice);
  } catch (const InputError&) {
    // Faces that have lost the shape of an apex may overlap, and then no volume is meshed.
    mended = dimension == 3 && quarter_surfaces(find_coarse_surfaces());
    if (!mended) throw;
  }
  if (dimension < 3) return false;
  mended = mended || quarter_surfaces(find_coarse_surfaces());
  if (mended) generate_as_asked(dimension, options, own_factor, notice);
  if (get_option("Mesh.MeshSizeFromCurvature") == 0 && !find_coarse_surfaces().empty()) {
    notice("sized the elements by the curvature too, since the script's sizes lose its shape");
    size_by_curvature();
    mended = true;
    generate_as_asked(dimension, options, own_factor, notice);
  }
  if (const std::vector<int> coarse = find_coarse_surfaces(); !coarse.empty()) {
    notice(fmt::format(
        "warning: the faces of surface {} are too large for its curvature. Make them smaller",
        fmt::join(coarse, ", ")));
  }
  for (const char* name :
       {"Mesh.HighOrderOptimize", "Mesh.SecondOrderLinear", "Mesh.SecondOrderIncomplete"})
    gmsh::option::setNumber(name, 0);
  checked([] { gmsh::model::mesh::setOrder(4); });
  return mended;
}

}  // namespace rankine::formats
