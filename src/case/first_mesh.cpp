#include "case/first_mesh.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "case/axes.hpp"
#include "case/steps.hpp"
#include "dg/runtime.hpp"
#include "formats/checkpoint.hpp"
#include "mesh/box.hpp"
#include "mesh/conformity.hpp"
#include "parallel/launch.hpp"
#include "rankine/error.hpp"

namespace rankine::cases {
namespace {

using formats::MeshFormat;

std::string describe(const formats::MeshingOptions& options) {
  return fmt::format("size_factor = {}, elements = {}, algorithm = '{}'", options.size_factor,
                     options.elements, options.algorithm);
}

FirstMesh read_box(const CaseFile& file, const Setup& setup) {
  const Value given = file[setup.dimension == 1 ? "mesh.interval" : "mesh.box"];
  for (const char* key :
       {"mesh.file", "mesh.box", "mesh.size_factor", "mesh.algorithm", "mesh.scale", "mesh.rebuild",
        "mesh.radius", "mesh.body", "mesh.downstream", "mesh.up"}) {
    if (key != given.path) file.forbid(key, "the mesh is " + given.path);
  }
  std::vector<std::vector<double>> ends = given.lists;
  if (setup.dimension == 1 && ends[0].size() == 2) ends = {{ends[0][0]}, {ends[0][1]}};
  const size_t size = setup.dimension;
  if (ends.size() != 2 || ends[0].size() != size || ends[1].size() != size ||
      !(to_row(ends[1]).array() > to_row(ends[0]).array()).all() ||
      !(to_row(ends[1]) - to_row(ends[0])).allFinite()) {
    given.reject(size == 1
                     ? "needs a lower and then a higher end, as in [0.0, 1.0]"
                     : "needs a lower and then an upper corner, as in [[0.0, 0.0], [2.0, 1.0]]");
  }
  const int elements = file.require("mesh.elements").integer();
  check_size(file, setup, elements);
  return {mesh::make_box(to_row(ends[0]), to_row(ends[1]), elements),
          fmt::format("{} elements, refine = {}", elements, setup.settings.levels), true};
}

/// In chords. Subsonic flow feels a body from afar. A supersonic stream needs only room for the
/// bow shock, which stands far off near Mach 1. The steps let near Mach numbers share a mesh.
/// At Mach 0.85 a far field at R chords costs about 0.15 / R of the force.
double choose_radius(const CaseFile& file, const Setup& setup) {
  if (file["mesh.radius"].given) return file["mesh.radius"].number;
  const double mach = setup.freestream ? setup.freestream->mach : 0;
  const double accuracy = file["accuracy.relative"].number;
  if (mach < 1.1) return accuracy > 0 ? std::clamp(0.5 / accuracy, 50.0, 1e3) : 50;
  return mach < 1.5 ? 10 : 3;
}

/// Makes a group of the faces that a condition lists, and takes them from their own.
void name_faces(const CaseFile& file, const std::string& name, std::set<int>& taken,
                mesh::RawMesh& raw) {
  const Value listed = file["boundary." + name + ".faces"];
  if (!listed.given) return;
  std::set<double> known;
  for (const auto& [vertices, face] : raw.faces) known.insert(face.entity);
  int number = 0;
  for (const mesh::Group& group : raw.groups) number = std::max(number, group.number);
  for (const double entity : listed.lists[0]) {
    if (known.count(entity) == 0)
      listed.reject(
          fmt::format("has {}, and the mesh has the faces {}", entity, fmt::join(known, ", ")));
    if (!taken.insert(static_cast<int>(entity)).second)
      listed.reject(fmt::format("has {}, which is listed twice. Remove one", entity));
    for (auto& [vertices, face] : raw.faces) {
      if (face.entity == entity) face.groups = {static_cast<int>(raw.groups.size())};
    }
  }
  raw.groups.push_back({number + 1, name});
}

/// Gives the mesh these groups, among which are all of its own.
void order_groups(mesh::RawMesh& raw, const std::vector<mesh::Group>& groups) {
  std::map<int, int> by_number;
  for (size_t g = 0; g < groups.size(); ++g) by_number[groups[g].number] = static_cast<int>(g);
  for (auto& [vertices, face] : raw.faces) {
    for (int& group : face.groups) group = by_number[raw.groups[group].number];
  }
  raw.groups = groups;
}

}  // namespace

double capacity(const Setup& setup) {
  const double block = setup.model.physics->components() *
                       basis::lagrange(setup.dimension, setup.settings.degree).size();
  const double memory = dg::Runtime::memory() * parallel::Launch::size();
  double cells = 1000;
  for (int k = 0; k < 5; ++k) {
    // Element blocks, the factors with their fill, and the Krylov basis.
    const linear::Method& method = setup.settings.linear_method;
    const int level = method.fill;
    // By default tetrahedra take incomplete factors where no others fit.
    const bool incomplete = level != linear::complete ||
                            (setup.dimension == 3 && !method.direct && !method.matrix_free &&
                             method.factorization == linear::Factorization::kokkos);
    double fill = setup.dimension == 3 ? 4 * std::cbrt(cells) : 4 * std::log2(cells);
    if (incomplete) fill = std::min(fill, 8.0 + 5 * std::max(level, 0));
    const double krylov = incomplete ? 700 : 300;
    cells = memory / (8 * (block * block * (8 + fill) + krylov * block + 2000));
  }
  return cells;
}

double check_size(const CaseFile& file, const Setup& setup, int unrefined) {
  const double cells = unrefined * std::pow(2.0, setup.dimension * setup.settings.levels);
  if (cells <= capacity(setup)) return cells;
  throw InputError(
      fmt::format("{}: {:.0f} elements at degree {} would not fit in this machine's memory, which "
                  "holds about {:.0f}. Lower mesh.refine, mesh.elements or discretization.degree",
                  file.path().string(), cells, setup.settings.degree, capacity(setup)));
}

MeshLoader::MeshLoader(const CaseFile& file, const Supplies& supplies, Notice notice, Setup& setup)
    : file_(file), supplies_(supplies), notice_(std::move(notice)) {
  setup.inputs = {file.path()};
  if (!has_solid(file)) file.forbid("mesh.half", "the file is no solid body");
  const Value box = file["mesh.box"];
  if (box.given) setup.dimension = !box.lists.empty() && box.lists[0].size() == 3 ? 3 : 2;
  if (file["mesh.interval"].given) setup.dimension = 1;
  if (formats::lowercase(std::filesystem::path(file["mesh.file"].text).extension()) != ".geo" ||
      supplies.cells)
    file.forbid("parameters", "the mesh is not from a .geo");
  if (supplies.cells) {
    for (const char* key : {"mesh.box", "mesh.interval"})
      file.forbid(key, "the mesh is from arrays");
  } else if (box.given || setup.dimension == 1) {
    return;
  } else {
    const Value name = file.require("mesh.file");
    path_ = file.path().parent_path() / name.text;
    std::error_code ignored;
    if (!std::filesystem::exists(path_, ignored)) {
      name.reject(fmt::format("is '{}', which does not exist. Paths are relative to the case file",
                              path_.string()));
    }
    setup.inputs.push_back(path_);
    solid_ = has_solid(file);
  }
  if (supplies.kept != nullptr) kept_ = *supplies.kept;
  if (!kept_) open();
  setup.dimension = solid_ ? 3 : kept_ ? kept_->raw.mesh.dimension : source_->dimension();
}

void MeshLoader::open() {
  if (supplies_.cells) {
    about_file("the mesh", [&] { source_.emplace(*supplies_.cells, notice_); });
  } else if (!solid_) {
    std::vector<std::string> walls;
    for (const std::string& group : file_.boundary_groups()) {
      if (post::is_wall(file_["boundary." + group + ".type"].text)) walls.push_back(group);
    }
    about_file(path_.string(), [&] { source_.emplace(path_, notice_, file_.parameters(), walls); });
  }
}

bool MeshLoader::suits(const FirstMesh& first, const Setup& setup) const {
  if (first.pinned) return true;
  if (first.flight) return *first.flight == choose_flight(file_, setup);
  return first.radius == 0 || first.radius == choose_radius(file_, setup);
}

std::shared_ptr<const FirstMesh> MeshLoader::load(const Setup& setup) {
  if (kept_ && suits(*kept_, setup)) return kept_;
  if (kept_) open();
  auto first = std::make_shared<const FirstMesh>(solid_    ? read_solid(setup)
                                                 : source_ ? read_source(setup)
                                                           : read_box(file_, setup));
  source_.reset();
  return first;
}

/// A .msh could always be solved as it is, and still is unless the case says otherwise.
bool MeshLoader::wants_rebuilding(const Setup& setup, const mesh::RawMesh& given) const {
  const Value rebuild = file_["mesh.rebuild"];
  if (rebuild.given) return rebuild.number != 0;
  if (file_["mesh.elements"].given) return true;
  if (given.mesh.order > 1) return false;
  const bool foreign =
      source_->format() == MeshFormat::su2 || source_->format() == MeshFormat::cgns;
  const bool fine = foreign && given.mesh.size() > many_cells;
  if (!setup.settings.refines_unasked()) return fine && !setup.settings.tracking;
  if (fine) return true;
  const std::set<int> faceted = mesh::find_faceted_groups(given);
  if (!foreign && !faceted.empty()) {
    notice_(fmt::format(
        "hint: '{}' is a polygon that seems to stand for a curve. If so, set mesh.rebuild = true",
        given.groups[*faceted.begin()].label()));
  }
  return foreign && !faceted.empty();
}

bool MeshLoader::rebuild(mesh::RawMesh& raw, const formats::MeshingOptions& options, bool asked) {
  try {
    if (mesh::has_plate(raw.mesh))
      throw InputError("a mesh with a wall of no thickness cannot be meshed anew");
    raw = source_->rebuild(raw, options);
    return true;
  } catch (const InputError& error) {
    if (asked) throw;
    notice_(fmt::format("kept the file's own cells, since {}", error.what()));
    return false;
  }
}

formats::MeshingOptions MeshLoader::read_options(const Setup& setup) const {
  file_.forbid("mesh.shift", "the mesh is not a box");
  if (solid_ || !source_->airfoil())
    file_.forbid("mesh.radius", "the mesh is not made for an airfoil's .dat");
  if (solid_ || source_->is_geometry())
    file_.forbid("mesh.rebuild", "the file is a geometry, and no mesh");
  if (file_["mesh.elements"].given && file_["mesh.size_factor"].number != 1)
    file_.forbid("mesh.size_factor", "mesh.elements sets the size");
  check_size(file_, setup, file_["mesh.elements"].integer());
  return {file_["mesh.size_factor"].number, file_["mesh.elements"].integer(),
          file_["mesh.algorithm"].text, capacity(setup)};
}

FirstMesh MeshLoader::read_solid(const Setup& setup) const {
  file_.forbid("mesh.algorithm", "the file is a solid body");
  const formats::MeshingOptions options = read_options(setup);
  FirstMesh first = mesh_about_solid(file_, path_, setup, options, notice_);
  first.source = fmt::format("{}, refine = {}", describe(options), file_["mesh.refine"].integer());
  return first;
}

FirstMesh MeshLoader::read_source(const Setup& setup) {
  const formats::MeshingOptions options = read_options(setup);
  const std::string name = path_.empty() ? "the mesh" : path_.string();
  const double scale = file_["mesh.scale"].number;
  FirstMesh first;
  if (const std::optional<formats::Airfoil>& airfoil = source_->airfoil()) {
    first.radius = choose_radius(file_, setup);
    first.chord = scale * (Matrix(2, 2) << airfoil->nose, airfoil->tail).finished();
  }
  const Eigen::Matrix3d axes = read_axes(file_, setup.dimension);
  first.raw = about_file(name, [&] { return source_->read(options, first.radius); });
  std::set<int> named;
  for (const std::string& group : file_.boundary_groups())
    name_faces(file_, group, named, first.raw);

  const int given = first.raw.mesh.size();
  const bool asked = file_["mesh.rebuild"].given || file_["mesh.elements"].given;
  const std::vector<mesh::Group> groups = first.raw.groups;
  const bool rebuilds = !source_->is_geometry() && wants_rebuilding(setup, first.raw) &&
                        about_file(name, [&] { return rebuild(first.raw, options, asked); });
  if (rebuilds) {
    notice_(fmt::format("meshed the domain of {} {} anew with {}, within a smooth boundary", given,
                        setup.cell_name(), first.raw.mesh.size()));
  }
  // Checkpoints of such a case may be on the file's own cells, and must find their groups.
  const bool replaces = rebuilds && !asked && !setup.settings.tracking;
  if (replaces) order_groups(first.raw, groups);
  const bool meshed = rebuilds || source_->is_geometry();
  for (const char* key : {"mesh.size_factor", "mesh.elements", "mesh.algorithm"}) {
    // A factor of 1 asks for nothing, so that one case can serve a .geo and its .msh.
    if (!meshed && file_[key].number != 1)
      file_.forbid(key, "the mesh is taken as it is, without mesh.rebuild = true");
  }
  turn(first.raw, axes);
  if (scale != 1) mesh::scale(first.raw, scale);
  first.source = fmt::format(
      "{}, refine = {}",
      meshed && !replaces ? describe(options) : fmt::format("{} {}", given, setup.cell_name()),
      file_["mesh.refine"].integer());
  if (source_->mended() || replaces) first.source += formats::mended_mark;
  first.statements = source_->statements();
  return first;
}

}  // namespace rankine::cases
