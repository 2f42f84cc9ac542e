#include "formats/mesh_source.hpp"

#include "formats/cgns.hpp"
#include "formats/files.hpp"
#include "formats/filling.hpp"
#include "formats/gmsh_reader.hpp"
#include "formats/msh.hpp"
#include "formats/rebuilding.hpp"
#include "formats/step.hpp"
#include "formats/su2.hpp"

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

MeshSource::MeshSource(const std::filesystem::path& path, Notice notice,
                       const Parameters& parameters)
    : notice_(std::move(notice)), format_(format_of(path).value_or(MeshFormat::msh)) {
  switch (format_) {
    case MeshFormat::airfoil:
      airfoil_ = parse_airfoil(read_text(path), notice_);
      return;
    case MeshFormat::geo:
      unit_ = load_geo(path, parameters, notice_);
      break;
    case MeshFormat::step:
      unit_ = load_step(path, notice_);
      break;
    case MeshFormat::su2:
      load_cells(parse_su2(read_text(path)), notice_);
      break;
    case MeshFormat::cgns:
      load_cells(to_cell_list(read_cgns_tree(path)), notice_);
      break;
    default:
      load_msh(path);
  }
  dimension_ = model_dimension(is_geometry());
}

MeshSource::MeshSource(const CellList& cells, Notice notice)
    : notice_(std::move(notice)), format_(MeshFormat::arrays), dimension_(cells.dimension) {
  load_cells(cells, notice_);
}

mesh::RawMesh MeshSource::extract(bool has_geometry) const {
  mesh::RawMesh raw = extract_mesh(dimension_, has_geometry, notice_);
  if (unit_ != 1) mesh::scale(raw, unit_);
  mesh::orient_and_check(raw.mesh);
  return raw;
}

mesh::RawMesh MeshSource::read(const MeshingOptions& options, double radius) {
  if (airfoil_) {
    unit_ = load_outline({airfoil_->ring, far_field(*airfoil_, radius)},
                         {{1, "airfoil"}, {2, "farfield"}});
  }
  if (is_geometry()) mended_ = mesh_geometry(dimension_, options, notice_);
  return extract(is_geometry());
}

mesh::RawMesh MeshSource::rebuild(const mesh::RawMesh& raw, const MeshingOptions& options) {
  if (dimension_ == 3) return refill(raw, options);
  unit_ = load_boundary(raw);
  mesh_geometry(dimension_, options, notice_);
  return extract(true);
}

}  // namespace rankine::formats
