#include "tracking/survey.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "waves/cutting.hpp"
#include "waves/mistakes.hpp"

namespace rankine::tracking {

bool survey(Run& run) {
  namespace limit = thresholds::survey;
  Progress& progress = run.progress;
  const double vertices = std::clamp(limit::vertices_by_element * progress.initial.size(),
                                     limit::least_vertices, limit::most_vertices) *
                          std::pow(limit::retry_growth, progress.attempt);
  const auto report = [&](const waves::Captured& now) {
    Record record{"start", progress.iterations, 0, 1, now.mesh.triangle_count()};
    record.residual_norm = now.change;
    if (run.observer.iteration) run.observer.iteration(record);
    return !run.stop_requested();
  };
  const waves::Captured captured = waves::capture(run.model, progress.initial, vertices, report);
  report(captured);
  if (progress.attempt == 0) progress.level = 0;
  run.fault = waves::find_mistake(run.model, captured);
  const waves::Graph graph = waves::extract_waves(run.model, captured);
  progress.mesh = waves::cut_along(run.model, progress.initial, captured, graph);
  const auto count = [&](waves::WaveKind kind) {
    return std::count_if(graph.waves.begin(), graph.waves.end(),
                         [&](const waves::Ridge& wave) { return wave.kind == kind; });
  };
  progress.shock_free = count(waves::WaveKind::shock) + count(waves::WaveKind::slip_line) == 0;
  progress.has_wake = std::any_of(progress.mesh.cells.begin(), progress.mesh.cells.end(),
                                  [](const mesh::Cell& cell) { return cell.damping > 0; });
  if (run.fault) return false;
  run.notify(fmt::format("cut {} elements along {} shocks, {} slip lines and {} rays of fans",
                         progress.mesh.size(), count(waves::WaveKind::shock),
                         count(waves::WaveKind::slip_line), count(waves::WaveKind::fan_edge)));
  return true;
}

}  // namespace rankine::tracking
