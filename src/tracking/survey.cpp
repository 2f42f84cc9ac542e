#include "tracking/survey.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "waves/cutting.hpp"
#include "waves/mistakes.hpp"
#include "waves/space/cutting.hpp"

namespace rankine::tracking {
namespace {

/// Returns whether to go on.
bool report(const Run& run, int cells, double change) {
  Record record{"start", run.progress.iterations, 0, 1, cells};
  record.residual_norm = change;
  if (run.observer.iteration) run.observer.iteration(record);
  return !run.stop_requested();
}

/// Both return the waves that were found, in words.
std::string survey_triangles(Run& run, double vertices) {
  Progress& progress = run.progress;
  const auto go_on = [&](const waves::Captured& now) {
    return report(run, now.mesh.triangle_count(), now.change);
  };
  const waves::Captured captured = waves::capture(run.model, progress.initial, vertices, go_on);
  go_on(captured);
  run.fault = waves::find_mistake(run.model, captured);
  const waves::Graph graph = waves::extract_waves(run.model, captured);
  progress.mesh = waves::cut_along(run.model, progress.initial, captured, graph);
  const auto count = [&](waves::WaveKind kind) {
    return std::count_if(graph.waves.begin(), graph.waves.end(),
                         [&](const waves::Ridge& wave) { return wave.kind == kind; });
  };
  progress.shock_free = count(waves::WaveKind::shock) + count(waves::WaveKind::slip_line) == 0;
  return fmt::format("{} shocks, {} slip lines and {} rays of fans", count(waves::WaveKind::shock),
                     count(waves::WaveKind::slip_line), count(waves::WaveKind::fan_edge));
}

std::string survey_tetrahedra(Run& run, double vertices) {
  namespace space = waves::space;
  Progress& progress = run.progress;
  const auto go_on = [&](const space::Captured& now) {
    return report(run, now.mesh.cell_count(), now.change);
  };
  space::Captured captured = space::capture(run.model, progress.initial, vertices, go_on);
  go_on(captured);
  run.fault = waves::find_mistake(run.model, captured);
  space::Cut cut =
      space::cut_along_shocks(run.model, progress.initial, std::move(captured),
                              std::pow(run.tactics().survey.retry_size, progress.attempt));
  progress.mesh = std::move(cut.mesh);
  progress.shock_free = cut.shocks == 0;
  return fmt::format("{} shocks", cut.shocks);
}

}  // namespace

bool survey(Run& run) {
  Progress& progress = run.progress;
  const Tactics::Survey& limit = run.tactics().survey;
  const double vertices = std::clamp(limit.vertices_by_element * progress.initial.size(),
                                     limit.least_vertices, limit.most_vertices) *
                          std::pow(limit.retry_growth, progress.attempt);
  const std::string found =
      (progress.initial.dimension == 2 ? survey_triangles : survey_tetrahedra)(run, vertices);
  if (progress.attempt == 0) progress.level = 0;
  progress.has_wake = std::any_of(progress.mesh.cells.begin(), progress.mesh.cells.end(),
                                  [](const mesh::Cell& cell) { return cell.damping > 0; });
  if (run.fault) return false;
  run.notify(fmt::format("cut {} elements along {}", progress.mesh.size(), found));
  return true;
}

}  // namespace rankine::tracking
