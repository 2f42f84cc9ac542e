// assemble_mesh() of steps.hpp.
#include <fmt/format.h>

#include "case/boundary_setup.hpp"
#include "case/first_mesh.hpp"
#include "case/steps.hpp"
#include "mesh/box.hpp"
#include "rankine/error.hpp"

namespace rankine::cases {
namespace {

void warn_of_inner_walls(const mesh::RawMesh& raw, const Setup& setup, const Notice& notice) {
  const mesh::Neighbours neighbours = mesh::find_neighbours(raw.mesh);
  std::map<int, int> counts;
  for (int e = 0; e < raw.mesh.size(); ++e) {
    for (int face = 0; face < raw.mesh.faces(); ++face) {
      const mesh::TaggedFace* tag =
          neighbours[e][face].cell > e ? mesh::find_tag(raw, {e, face}) : nullptr;
      for (const int g : tag != nullptr ? tag->groups : std::vector<int>()) ++counts[g];
    }
  }
  for (const auto& [g, count] : counts) {
    if (!post::is_wall(setup.condition_names[g])) continue;
    notice(
        fmt::format("warning: {} faces of the wall '{}' lie between two cells, and the gas flows "
                    "through them. A thin wall needs its own nodes on each side",
                    count, raw.groups[g].label()));
  }
}

}  // namespace

void assemble_mesh(const CaseFile& file, const FirstMesh& first, const Notice& notice,
                   Setup& setup) {
  setup.mesh_source = first.source;
  std::map<std::string, std::string> defaults;
  const std::string wall = default_wall(setup);
  if (first.chord.size() > 0) defaults = {{"airfoil", wall}, {"farfield", "farfield"}};
  if (first.flight) {
    defaults = {{"body", wall},
                {"sting", "symmetry"},
                {"farfield", "farfield"},
                {"exit", "supersonic_outflow"},
                {"symmetry", "symmetry"}};
  }
  read_conditions(file, first.raw, defaults, first.parts, setup);
  take_stated_conditions(file, first.raw, first.statements, notice, setup);
  warn_of_inner_walls(first.raw, setup, notice);
  std::vector<bool> usable;
  usable.reserve(setup.condition_names.size());
  for (const std::string& name : setup.condition_names) usable.push_back(!name.empty());
  try {
    setup.mesh = mesh::assemble(first.raw, usable);
  } catch (const InputError& error) {
    throw InputError(file.path().string() + ": " + error.what());
  }
  if (first.box) mesh::shift_middle(setup.mesh, file["mesh.shift"].number);
  const double cells = check_size(file, setup, setup.mesh.size());
  if (cells > many_cells && !first.box) {
    notice(
        fmt::format("hint: {:.0f} {} will take long, and tracking needs only a few hundred. "
                    "Try --set mesh.elements={}",
                    cells, setup.cell_name(), setup.dimension == 3 ? 800 : 300));
  }
  // A round of refinement may halve the size of every element.
  setup.settings.most_elements =
      static_cast<int>(std::min(1e4, capacity(setup) / (1 << std::max(2, setup.dimension))));
}

}  // namespace rankine::cases
