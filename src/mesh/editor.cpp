#include "mesh/editor.hpp"

#include <algorithm>
#include <set>

namespace rankine::mesh {

int Editor::Excerpt::find(int cell) const {
  return static_cast<int>(std::lower_bound(numbers.begin(), numbers.end(), cell) - numbers.begin());
}

Editor::Editor(Mesh& mesh) : mesh_(mesh), around_(mesh.vertex_limit) {
  for (int e = 0; e < mesh.size(); ++e) {
    for (int v = 0; v < mesh.faces(); ++v) around_[mesh.cells[e].vertex[v]].push_back(e);
  }
}

Editor::~Editor() {
  const auto is_gap = [](const Cell& cell) { return cell.vertex[0] < 0; };
  mesh_.cells.erase(std::remove_if(mesh_.cells.begin(), mesh_.cells.end(), is_gap),
                    mesh_.cells.end());
}

std::vector<int> Editor::cells_around(int a, int b) const {
  std::vector<int> cells;
  for (const int e : around_[a]) {
    if (local_vertex(mesh_.cells[e], b) >= 0) cells.push_back(e);
  }
  std::sort(cells.begin(), cells.end());
  return cells;
}

Editor::Excerpt Editor::copy(const std::vector<int>& cells) const {
  Excerpt excerpt{
      {mesh_.dimension, mesh_.order, mesh_.degree, mesh_.vertex_limit, {}, mesh_.patches}, cells};
  excerpt.mesh.cells.reserve(cells.size());
  for (const int e : cells) excerpt.mesh.cells.push_back(mesh_.cells[e]);
  return excerpt;
}

Editor::Excerpt Editor::around(int cell) const {
  std::set<int> cells;
  for (int v = 0; v < mesh_.faces(); ++v) {
    const std::vector<int>& own = around_[mesh_.cells[cell].vertex[v]];
    cells.insert(own.begin(), own.end());
  }
  return copy({cells.begin(), cells.end()});
}

void Editor::apply(const Excerpt& excerpt, const Edit& edit) {
  std::set<int> gaps;
  for (const int local : edit.removed) {
    const int e = *gaps.insert(excerpt.numbers[local]).first;
    for (int v = 0; v < mesh_.faces(); ++v) {
      std::vector<int>& own = around_[mesh_.cells[e].vertex[v]];
      own.erase(std::find(own.begin(), own.end(), e));
    }
    mesh_.cells[e] = {};
  }
  auto gap = gaps.begin();
  for (const Cell& cell : edit.added) {
    const int e = gap != gaps.end() ? *gap++ : mesh_.size();
    (e < mesh_.size() ? mesh_.cells[e] : mesh_.cells.emplace_back()) = cell;
    for (int v = 0; v < mesh_.faces(); ++v) {
      mesh_.vertex_limit = std::max(mesh_.vertex_limit, cell.vertex[v] + 1);
      around_.resize(mesh_.vertex_limit);
      around_[cell.vertex[v]].push_back(e);
    }
  }
}

void Editor::store(const Excerpt& excerpt) {
  for (int k = 0; k < excerpt.mesh.size(); ++k)
    mesh_.cells[excerpt.numbers[k]] = excerpt.mesh.cells[k];
}

std::vector<int> Editor::split(int a, int b) {
  const Excerpt excerpt = copy(cells_around(a, b));
  const std::optional<Edit> edit = plan_split(excerpt.mesh, a, b);
  if (!edit) return {};
  apply(excerpt, *edit);
  return excerpt.numbers;
}

void Editor::cut(int a, int b) {
  const Excerpt excerpt = copy(cells_around(a, b));
  apply(excerpt, plan_cut(excerpt.mesh, a, b));
}

}  // namespace rankine::mesh
