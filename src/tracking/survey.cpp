#include "tracking/survey.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "dg/laws.hpp"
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
std::string survey_triangles(Run& run, const dg::Model& model, const mesh::Mesh& given,
                             double vertices) {
  Progress& progress = run.progress;
  const auto go_on = [&](const waves::Captured& now) {
    return report(run, now.mesh.triangle_count(), now.change);
  };
  const waves::Captured captured = waves::capture(model, given, vertices, go_on);
  go_on(captured);
  run.fault = waves::find_mistake(model, captured);
  const waves::Graph graph = waves::extract_waves(model, captured);
  progress.mesh = waves::cut_along(model, given, captured, graph);
  const auto count = [&](waves::WaveKind kind) {
    return std::count_if(graph.waves.begin(), graph.waves.end(),
                         [&](const waves::Ridge& wave) { return wave.kind == kind; });
  };
  progress.shock_free = count(waves::WaveKind::shock) + count(waves::WaveKind::slip_line) == 0;
  return fmt::format("{} shocks, {} slip lines and {} rays of fans", count(waves::WaveKind::shock),
                     count(waves::WaveKind::slip_line), count(waves::WaveKind::fan_edge));
}

std::string survey_tetrahedra(Run& run, const dg::Model& model, const mesh::Mesh& given,
                              double vertices) {
  namespace space = waves::space;
  Progress& progress = run.progress;
  const auto go_on = [&](const space::Captured& now) {
    return report(run, now.mesh.cell_count(), now.change);
  };
  space::Captured captured = space::capture(model, given, vertices, go_on);
  go_on(captured);
  run.fault = waves::find_mistake(model, captured);
  space::Cut cut =
      space::cut_along_shocks(model, given, std::move(captured),
                              std::pow(run.tactics().survey.retry_size, progress.attempt));
  progress.mesh = std::move(cut.mesh);
  progress.shock_free = cut.shocks == 0;
  return fmt::format("{} shocks", cut.shocks);
}

std::string survey_as_perfect(Run& run, const dg::Model& model, const mesh::Mesh& given,
                              double vertices) {
  return (given.dimension == 2 ? survey_triangles : survey_tetrahedra)(run, model, given, vertices);
}

/// Keeps the primitive variables.
void change_gas(const dg::Physics& from, const dg::Physics& to, mesh::Mesh& mesh) {
  for (mesh::Cell& cell : mesh.cells) {
    for (auto state : cell.field.rowwise()) state = to.from_primitive(from.to_primitive(state));
  }
}

/// Hot air is captured as the perfect gas that its strongest shock compresses as much. That shock
/// is first taken to be normal, and the capture is made again if it turns out much weaker.
std::string survey_air(Run& run, double vertices) {
  const dg::Physics& air = *run.model.physics;
  mesh::Mesh& mesh = run.progress.mesh;
  Row stream;
  for (const mesh::Cell& cell : run.progress.initial.cells) {
    const Row w = air.to_primitive(cell.field.row(0));
    if (stream.size() == 0 || air.gas()->mach(w) > air.gas()->mach(stream)) stream = w;
  }
  const auto gamma_for = [&](double pressure) {
    return air.gas()->equivalent_gamma(stream, pressure / dg::Gas::pressure(stream));
  };
  const double normal = thresholds::survey::shock_part * air.gas()->pitot_pressure(stream);
  double gamma = gamma_for(normal);
  for (int round = 0;; ++round) {
    dg::Model model = run.model;
    model.physics = (mesh.dimension == 2 ? dg::euler_2d : dg::euler_3d)(gamma, dg::air_constant);
    mesh::Mesh given = run.progress.initial;
    change_gas(air, *model.physics, given);
    std::string found = survey_as_perfect(run, model, given, vertices);
    change_gas(*model.physics, air, mesh);
    double highest = 0;
    for (const mesh::Cell& cell : mesh.cells)
      highest = std::max(highest, dg::Gas::pressure(air.to_primitive(cell.field.colwise().mean())));
    const double better = gamma_for(std::min(highest, normal));
    if (round > 0 || std::abs(better - gamma) < thresholds::survey::gamma_miss) return found;
    gamma = better;
  }
}

}  // namespace

bool survey(Run& run) {
  Progress& progress = run.progress;
  const Tactics::Survey& limit = run.tactics().survey;
  const double vertices = std::clamp(limit.vertices_by_element * progress.initial.size(),
                                     limit.least_vertices, limit.most_vertices) *
                          std::pow(limit.retry_growth, progress.attempt);
  const std::string found = run.model.physics->gas()->air
                                ? survey_air(run, vertices)
                                : survey_as_perfect(run, run.model, progress.initial, vertices);
  if (progress.attempt == 0) progress.level = 0;
  progress.has_wake = std::any_of(progress.mesh.cells.begin(), progress.mesh.cells.end(),
                                  [](const mesh::Cell& cell) { return cell.damping > 0; });
  if (run.fault) return false;
  run.notify(fmt::format("cut {} elements along {}", progress.mesh.size(), found));
  return true;
}

}  // namespace rankine::tracking
