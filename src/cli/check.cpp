// check() of commands.hpp.
#include <fmt/format.h>

#include "case/first_mesh.hpp"
#include "cli/commands.hpp"
#include "formats/body_sheet.hpp"
#include "formats/files.hpp"
#include "formats/group_sheet.hpp"
#include "formats/mesh_source.hpp"
#include "rankine/error.hpp"

namespace rankine::cli {
namespace {

namespace fs = std::filesystem;

/// Into the working folder. It replaces only an earlier picture of the same kind.
void save_sheet(const std::string& name, const std::string& svg,
                bool (*is_same_kind)(const std::string&), const char* what) {
  try {
    if (fs::exists(name) && !is_same_kind(formats::read_file(name, "picture")))
      throw std::runtime_error(fmt::format("'{}' is not an earlier picture of them", name));
    formats::write_file(name, svg);
    print_line(name + " shows " + what);
  } catch (const std::runtime_error& error) {
    print_line(fmt::format("warning: they are not drawn, since {}", error.what()));
  }
}

/// Lists the boundary groups of a file in its own units, and draws them.
void show_groups(const fs::path& path, const formats::Notice& notice) {
  constexpr double radius = 3;  // Of an airfoil's far field, which then leaves it to be seen.
  const mesh::RawMesh raw = cases::about_file(
      path.string(), [&] { return formats::MeshSource(path, notice).read({}, radius); });
  print_line(path.string() + " has these parts of its boundary:");
  for (const std::string& line : formats::list_groups(raw)) print_line("  " + line);
  save_sheet(path.stem().string() + ".faces.svg", formats::draw_groups(raw),
             formats::is_group_sheet, "each of them");
}

void show_body(const cases::CaseFile& file, const formats::Notice& notice) {
  const fs::path path = file.path().parent_path() / file["mesh.file"].text;
  const geometry::Body body = cases::read_body(file, path, notice);
  const std::string svg =
      cases::about_file(path.string(), [&] { return formats::draw_body(body); });
  for (const std::string& line : formats::describe_body(body)) print_line(line);
  save_sheet(path.stem().string() + ".body.svg", svg, formats::is_body_sheet,
             "the body and its axes");
}

/// A STEP file may hold a body or a gas, and is at fault only if it can be neither. The body comes
/// first, since Gmsh may take minutes over its faces.
void show_step(const CaseOptions& source) {
  const cases::CaseFile file = cases::CaseFile::load(source.path, source.overrides);
  std::string as_body;
  try {
    show_body(file, [](const std::string&) {});
  } catch (const InputError& error) {
    as_body = error.what();
  }
  try {
    show_groups(source.path, print_line);
  } catch (const InputError& error) {
    if (as_body.empty()) return;
    throw InputError(as_body == error.what() ? as_body
                                             : error.what() + (". As a solid body, " + as_body));
  }
}

}  // namespace

ExitStatus check(const CaseOptions& source) {
  using formats::MeshFormat;
  if (const std::optional<MeshFormat> format = formats::format_of(source.path)) {
    if (format == MeshFormat::stl) {
      show_body(cases::CaseFile::load(source.path, source.overrides), print_line);
    } else if (format == MeshFormat::step) {
      show_step(source);
    } else {
      show_groups(source.path, print_line);
    }
    return success;
  }
  const cases::CaseFile file = cases::CaseFile::load(source.path, source.overrides);
  // The faces of a STEP file, or the axes of a body, must be known before the case can be right.
  const fs::path geometry = file.path().parent_path() / file["mesh.file"].text;
  const formats::Notice silent = [](const std::string&) {};
  if (fs::exists(geometry) && cases::has_solid(file)) {
    show_body(file, silent);
  } else if (fs::exists(geometry) && formats::format_of(geometry) == MeshFormat::step) {
    show_groups(geometry, silent);
  }
  const post::Setup setup = cases::make_setup(file, print_line);
  std::vector<int> faces(setup.groups.size());
  for (const mesh::Cell& cell : setup.mesh.cells) {
    for (const int patch : cell.patch) {
      if (patch != mesh::interior) ++faces[setup.mesh.patch(patch).group];
    }
  }
  print_line(fmt::format("the case is valid: {} on {} {}, degree {}", setup.equations,
                         setup.refined_size(), setup.cell_name(), setup.settings.degree));
  for (size_t g = 0; g < faces.size(); ++g) {
    if (faces[g] == 0) continue;
    print_line(fmt::format("  boundary {} ({}): {}, {} faces", setup.groups[g].label(),
                           setup.groups[g].number, setup.condition_names[g],
                           faces[g] << (setup.dimension - 1) * setup.settings.levels));
  }
  if (setup.freestream) {
    const Row& w = setup.freestream->primitive;
    print_line(
        fmt::format("  free stream: Mach {:.6g}, speed {:.6g}, density {:.6g}, pressure {:.6g}, "
                    "temperature {:.6g}",
                    setup.freestream->mach, setup.gas()->velocity(w).norm(), w[0],
                    setup.gas()->pressure(w), setup.gas()->temperature(w)));
  }
  return success;
}

}  // namespace rankine::cli
