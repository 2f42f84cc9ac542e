// Case of rankine/rankine.hpp.
#include <fmt/format.h>

#include "api/solution_state.hpp"
#include "case/build.hpp"
#include "dg/runtime.hpp"
#include "formats/checkpoint.hpp"
#include "formats/files.hpp"
#include "job/job.hpp"

namespace rankine {
namespace {

using formats::CellList, formats::Shape;

template <class Value>
void require_rows(const Array<Value>& array, const std::string& what, bool fits,
                  const char* wanted) {
  if (fits && array.rows() > 0 && array.rows() * array.columns == array.values.size()) return;
  throw InputError(fmt::format("the mesh: {} has {} values in rows of {}. Give rows of {}", what,
                               array.values.size(), array.columns, wanted));
}

CellList::Nodes row_of(const Array<int>& array, size_t row) {
  return {&array(row), &array(row) + array.columns};
}

CellList to_cell_list(const Mesh& mesh) {
  const size_t d = mesh.points.columns;
  require_rows(mesh.points, "points", d == 2 || d == 3, "2 or 3 coordinates");
  // clang-format off
  const std::map<size_t, Shape> shapes = d == 2
      ? std::map<size_t, Shape>{{3, Shape::triangle}, {6, Shape::triangle}, {10, Shape::triangle},
            {15, Shape::triangle}, {4, Shape::quadrilateral}, {8, Shape::quadrilateral},
            {9, Shape::quadrilateral}}
      : std::map<size_t, Shape>{{4, Shape::tetrahedron}, {10, Shape::tetrahedron},
            {20, Shape::tetrahedron}, {5, Shape::pyramid}, {6, Shape::prism}, {8, Shape::hexahedron}};
  // clang-format on
  require_rows(mesh.cells, "cells", shapes.count(mesh.cells.columns) > 0,
               d == 2 ? "3, 6, 10 or 15 nodes for triangles"
                      : "4, 10 or 20 nodes for tetrahedra, or points in 2D");
  CellList list;
  list.dimension = static_cast<int>(d);
  list.points.resize(3 * mesh.points.rows());
  for (size_t k = 0; k < mesh.points.rows(); ++k)
    std::copy_n(&mesh.points(k), d, &list.points[3 * k]);
  for (size_t k = 0; k < mesh.cells.rows(); ++k)
    list.cells.push_back({shapes.at(mesh.cells.columns), row_of(mesh.cells, k)});
  for (const auto& [name, faces] : mesh.boundaries) {
    require_rows(faces, "the boundary '" + name + "'",
                 faces.columns == d || (d == 3 && faces.columns == 4),
                 d == 2 ? "2 corners" : "3 or 4 corners");
    list.parts.push_back({name});
    for (size_t k = 0; k < faces.rows(); ++k) list.parts.back().faces.push_back(row_of(faces, k));
  }
  return list;
}

}  // namespace

struct Case::State {
  std::string text;
  std::filesystem::path path = "case";
  std::vector<std::string> overrides;
  cases::Supplies supplies;

  cases::CaseFile read() const { return {text, path, overrides}; }
  static std::shared_ptr<const State> checked(const State& state) {
    state.read();
    return std::make_shared<const State>(state);
  }
};

Case::Case() : state_(std::make_shared<const State>()) {}

Case Case::load(const std::filesystem::path& file) {
  Case result;
  result.state_ =
      State::checked({formats::decode_text(formats::read_file(file, "case file")), file, {}, {}});
  return result;
}

Case Case::parse(const std::string& toml, const std::filesystem::path& folder) {
  Case result;
  result.state_ = State::checked({toml, folder / "case", {}, {}});
  return result;
}

Case& Case::set(const std::string& key, const std::string& value) {
  State state = *state_;
  state.overrides.push_back(key + "=" + value);
  state_ = State::checked(state);
  return *this;
}

Case& Case::set(const std::string& key, double value) { return set(key, fmt::format("{}", value)); }

Case& Case::use_law(Law law) {
  State state = *state_;
  state.supplies.law = std::move(law);
  state_ = State::checked(state);
  return set("physics.equations", "custom");
}

Case& Case::use_mesh(const Mesh& mesh) {
  State state = *state_;
  state.supplies.cells = std::make_shared<const CellList>(to_cell_list(mesh));
  state_ = State::checked(state);
  return *this;
}

Solution Case::solve(const SolveOptions& options) const {
  if (options.start && !options.restart.empty())
    throw InputError("a solve has both a start and a restart. Give one");
  dg::Runtime* runtime = dg::Runtime::start_until_exit();
  const bool may_yield = runtime != nullptr && std::getenv("OMP_NUM_THREADS") == nullptr;
  jobs::Job job;
  job.output = options.output;
  job.restart = options.restart;
  if (options.start) {
    const Solution::State& earlier = *options.start->state_;
    job.neighbour =
        formats::encode_checkpoint(earlier.setup, earlier.outcome.result, earlier.outcome.history);
  }
  job.observer.notice = [&](const std::string& text) {
    if (options.notice) options.notice(text);
  };
  bool stopped = false;
  job.observer.stop = [&] { return stopped; };
  job.observer.iteration = [&](const tracking::Record& r) {
    if (may_yield) runtime->yield_if_crowded();
    if (!options.progress || stopped) return;
    stopped = !options.progress(
        {r.iteration, r.degree, r.elements, r.residual_norm, r.enriched_residual});
  };
  auto state = std::make_shared<Solution::State>();
  state->setup = cases::make_setup(state_->read(), job.observer.notice, state_->supplies);
  state->outcome = jobs::run_job(state->setup, job);
  for (const waves::Finding& warning : state->outcome.result.warnings)
    job.observer.notice("warning: " + post::describe(state->setup, warning));
  return Solution(state);
}

}  // namespace rankine
