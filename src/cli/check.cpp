// check() of commands.hpp.
#include <fmt/format.h>

#include "cli/commands.hpp"
#include "formats/files.hpp"
#include "formats/group_sheet.hpp"
#include "formats/mesh_source.hpp"
#include "rankine/error.hpp"

namespace rankine::cli {
namespace {

namespace fs = std::filesystem;

/// Lists the boundary groups of a file in its own units, and draws them into the working folder.
void show_groups(const fs::path& path, const formats::Notice& notice) {
  constexpr double radius = 3;  // Of an airfoil's far field, which then leaves it to be seen.
  mesh::RawMesh raw;
  try {
    raw = formats::MeshSource(path, notice).read({}, radius);
  } catch (const InputError& error) {
    throw InputError(path.string() + ": " + error.what());
  }
  print_line(path.string() + " has these parts of its boundary:");
  for (const std::string& line : formats::list_groups(raw)) print_line("  " + line);
  const std::string sheet = path.stem().string() + ".faces.svg";
  try {
    if (fs::exists(sheet) && !formats::is_group_sheet(formats::read_file(sheet, "picture")))
      throw std::runtime_error(fmt::format("'{}' is not an earlier picture of them", sheet));
    formats::write_file(sheet, formats::draw_groups(raw));
    print_line(sheet + " shows each of them");
  } catch (const std::runtime_error& error) {
    print_line(fmt::format("warning: they are not drawn, since {}", error.what()));
  }
}

}  // namespace

ExitStatus check(const CaseOptions& source) {
  if (formats::format_of(source.path)) {
    show_groups(source.path, print_line);
    return success;
  }
  const cases::CaseFile file = cases::CaseFile::load(source.path, source.overrides);
  // The faces of a STEP file must be known before the case can be right.
  const fs::path geometry = file.path().parent_path() / file["mesh.file"].text;
  if (formats::format_of(geometry) == formats::MeshFormat::step && fs::exists(geometry))
    show_groups(geometry, [](const std::string&) {});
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
