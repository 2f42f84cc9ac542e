#include "formats/mesh_source.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <utility>

#include "formats/cgns.hpp"
#include "formats/files.hpp"
#include "formats/filling.hpp"
#include "formats/gmsh_reader.hpp"
#include "formats/msh.hpp"
#include "formats/rebuilding.hpp"
#include "formats/step.hpp"
#include "formats/su2.hpp"
#include "mesh/conformity.hpp"

namespace rankine::formats {
namespace {

std::string read_text(const std::filesystem::path& path) {
  return plain_spaces(decode_text(read_file(path, "mesh")));
}

}  // namespace

std::optional<MeshFormat> format_of(const std::filesystem::path& path) {
  static const std::map<std::string, MeshFormat> endings = {
      {".geo", MeshFormat::geo},     {".step", MeshFormat::step}, {".stp", MeshFormat::step},
      {".dat", MeshFormat::airfoil}, {".msh", MeshFormat::msh},   {".su2", MeshFormat::su2},
      {".cgns", MeshFormat::cgns},   {".stl", MeshFormat::stl}};
  const auto found = endings.find(lowercase(path.extension().string()));
  if (found == endings.end()) return std::nullopt;
  // Any name but .geo could always be that of a .msh.
  const bool gmsh = found->second != MeshFormat::geo && starts_as_msh(path);
  return gmsh ? MeshFormat::msh : found->second;
}

MeshSource::MeshSource(const std::filesystem::path& path, Notice notice, Parameters parameters,
                       const std::vector<std::string>& walls)
    : path_(path),
      parameters_(std::move(parameters)),
      notice_(std::move(notice)),
      format_(format_of(path).value_or(MeshFormat::msh)) {
  switch (format_) {
    case MeshFormat::airfoil:
      airfoil_ = parse_airfoil(read_text(path), notice_);
      return;
    case MeshFormat::geo:
      try {
        unit_ = load_geo(path, parameters_, tuned_, notice_);
      } catch (const InputError& error) {
        if (!drop_tuning(error)) throw;
      }
      break;
    case MeshFormat::step:
      unit_ = load_step(path, notice_);
      break;
    case MeshFormat::su2:
      load(parse_su2(read_text(path), notice_));
      break;
    case MeshFormat::cgns:
      load(to_cell_list(read_cgns_tree(path), walls, notice_));
      break;
    default:
      load_msh(path);
  }
  dimension_ = model_dimension(is_geometry());
}

MeshSource::MeshSource(const CellList& cells, Notice notice)
    : notice_(std::move(notice)), format_(MeshFormat::arrays), dimension_(cells.dimension) {
  load(cells);
}

void MeshSource::load(const CellList& cells) {
  load_cells(cells, notice_);
  statements_ = cells.statements;
}

bool MeshSource::drop_tuning(const InputError& cause) {
  if (format_ != MeshFormat::geo || !std::exchange(tuned_, false)) return false;
  const std::set<std::string> tuning = list_tuning(path_);
  if (tuning.empty()) return false;
  session_.reset();
  session_.emplace();
  unit_ = load_geo(path_, parameters_, tuned_, notice_);
  notice_(fmt::format("dropped the script's {}, since with such tuning of the cells {}",
                      fmt::join(tuning, ", "), cause.what()));
  return true;
}

mesh::RawMesh MeshSource::extract(bool has_geometry) const {
  mesh::RawMesh raw = extract_mesh(dimension_, has_geometry, notice_);
  if (unit_ != 1) mesh::scale(raw, unit_);
  mesh::orient_and_check(raw.mesh);
  for (const mesh::Side side : mesh::boundary_sides(raw.mesh)) {
    if (mesh::find_tag(raw, side) != nullptr) continue;
    mesh::check_conforming(raw.mesh, side);
    break;  // A face that the file says nothing of is a fault in any case.
  }
  return raw;
}

mesh::RawMesh MeshSource::read(const MeshingOptions& options, double radius) {
  if (airfoil_) {
    unit_ = load_outline({airfoil_->ring, far_field(*airfoil_, radius)},
                         {{1, "airfoil"}, {2, "farfield"}});
  }
  try {
    if (is_geometry()) mended_ = mesh_geometry(dimension_, options, notice_);
    return extract(is_geometry());
  } catch (const InputError& error) {
    if (!drop_tuning(error)) throw;
  }
  return read(options, radius);
}

mesh::RawMesh MeshSource::rebuild(const mesh::RawMesh& raw, const MeshingOptions& options) {
  if (dimension_ == 3) return refill(raw, options);
  unit_ = load_boundary(raw);
  mesh_geometry(dimension_, options, notice_);
  return extract(true);
}

}  // namespace rankine::formats
