#include "driver/precursor.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "adapt/shear.hpp"
#include "dg/laws.hpp"
#include "mesh/geometry.hpp"
#include "tracking/layers/shock_band.hpp"
#include "tracking/repair.hpp"
#include "waves/cutting.hpp"
#include "waves/mistakes.hpp"
#include "waves/space/cutting.hpp"

namespace rankine::driver {

using namespace tracking;

namespace {

/// Returns whether to go on.
bool report(const Run& run, int cells, double change) {
  Record record{"start", run.progress.iterations, 0, 1, cells};
  record.residual_norm = change;
  if (run.observer.iteration) run.observer.iteration(record);
  return !run.stop_requested();
}

/// Whether the inviscid flow is a guide to the viscous one: a thin shock stands off a round nose,
/// and nothing makes the layers separate ahead of a wake. Tracking that shock is then several times
/// sooner and more accurate than capturing it.
bool guides_layers(const Run& run, const waves::Captured& captured, const waves::Graph& graph) {
  const waves::Wake wake(run.model, captured);
  const auto sticks = [&](int patch) {
    return patch != waves::none &&
           kernels::is_no_slip(run.given.conditions[captured.groups[patch]].contact);
  };
  const auto on_wall = [&](const waves::Node& node) {
    return sticks(node.patch) && !wake.surrounds(node.place.x.transpose());
  };
  const auto is_edge = [&](const waves::Corner& corner) {
    const int walls_there = int{sticks(corner.patches[0])} + int{sticks(corner.patches[1])};
    const bool nose = std::abs(corner.angle - M_PI / 2) < thresholds::precursor::square;
    const bool shoulder =
        corner.angle > M_PI && corner.angle < thresholds::precursor::sharpest_shoulder;
    return corner.emits && walls_there > 0 && !(walls_there == 1 ? nose : shoulder) &&
           !wake.surrounds(captured.mesh.at(corner.vertex).transpose());
  };
  const std::vector<waves::Corner> corners =
      waves::find_corners(run.model, captured.groups, captured.mesh);
  return run.progress.round.band.viscosity > 0 &&
         std::none_of(graph.nodes.begin(), graph.nodes.end(), on_wall) &&
         std::none_of(corners.begin(), corners.end(), is_edge);
}

/// Both return the waves that were found, in words.
std::string precursor_triangles(Run& run, const dg::Model& model, const mesh::Mesh& given,
                                double vertices) {
  Progress& progress = run.progress;
  const auto go_on = [&](const waves::Captured& now) {
    return report(run, now.mesh.cell_count(), now.change);
  };
  const waves::Captured captured = waves::capture(model, given, vertices, go_on);
  go_on(captured);
  const bool viscous = run.given.transport.has_value();
  run.fault = waves::find_mistake(model, captured.groups, captured.mesh);
  if (captured.surges && !viscous && !run.fault && !progress.captured) {
    run.notify("the flow surges against the back pressure, so its waves are captured");
    progress.captured = true;
  }
  const waves::Graph graph =
      progress.captured && !viscous ? waves::Graph() : waves::extract_waves(model, captured);
  if (viscous) progress.round.band = fit_shock_band(run.given, progress.initial, graph);
  if (viscous && (run.fault || !guides_layers(run, captured, graph))) progress.captured = true;
  if (progress.captured) {
    if (viscous) run.fault.reset();  // Only its own solution can tell.
    progress.mesh = waves::to_cells(model, given, captured.mesh);
    return {};
  }
  progress.mesh = waves::cut_along(model, given, captured, graph);
  if (progress.mixes) adapt::damp_shear_layers(model, progress.mesh);
  const auto count = [&](waves::WaveKind kind) {
    return std::count_if(graph.waves.begin(), graph.waves.end(),
                         [&](const waves::Ridge& wave) { return wave.kind == kind; });
  };
  progress.shock_free = count(waves::WaveKind::shock) + count(waves::WaveKind::slip_line) == 0;
  return fmt::format("{} shocks, {} slip lines and {} rays of fans", count(waves::WaveKind::shock),
                     count(waves::WaveKind::slip_line), count(waves::WaveKind::fan_edge));
}

waves::space::CutPlan plan_cut(const Run& run) {
  namespace limit = thresholds::precursor;
  const Progress& progress = run.progress;
  waves::space::CutPlan plan;
  if (progress.attempt > 0) plan.scale = run.tactics().precursor.retry_size;
  if (progress.has_failed_in_3d()) plan.weakest = limit::moderate_shock;
  if (progress.captured) plan.weakest = HUGE_VAL;
  plan.resolves_fans = !run.settings.for_forces;
  plan.mend = mender_for(run.settings.order);
  return plan;
}

std::string precursor_tetrahedra(Run& run, const dg::Model& model, const mesh::Mesh& given,
                                 double vertices) {
  namespace space = waves::space;
  Progress& progress = run.progress;
  const auto go_on = [&](const space::Captured& now) {
    return report(run, now.mesh.cell_count(), now.change);
  };
  space::Captured captured = space::capture(model, given, vertices, go_on);
  go_on(captured);
  run.fault = waves::find_mistake(model, captured.groups, captured.mesh);
  space::CutPlan plan = plan_cut(run);
  space::Cut cut = space::cut_along_shocks(model, given, captured, plan);
  const bool is_cheap = cut.shocks == 1 && cut.mesh.size() <= thresholds::precursor::few_tetrahedra;
  if (run.settings.for_forces && cut.shocks > 0 && !is_cheap &&
      plan.weakest < thresholds::precursor::weak_shock) {
    plan.weakest = thresholds::precursor::weak_shock;
    cut = space::cut_along_shocks(model, given, std::move(captured), plan);
  }
  progress.mesh = std::move(cut.mesh);
  progress.shock_free = cut.shocks == 0;
  return fmt::format("{} shocks", cut.shocks);
}

std::string precursor_as_perfect(Run& run, const dg::Model& model, const mesh::Mesh& given,
                                 double vertices) {
  return (given.dimension == 2 ? precursor_triangles : precursor_tetrahedra)(run, model, given,
                                                                             vertices);
}

/// Keeps the primitive variables.
void change_gas(const dg::Physics& from, const dg::Physics& to, mesh::Mesh& mesh) {
  for (mesh::Cell& cell : mesh.cells) {
    for (auto state : cell.field.rowwise()) state = to.from_primitive(from.to_primitive(state));
  }
}

/// Hot air is captured as the perfect gas that its strongest shock compresses as much. That shock
/// is first taken to be normal, and the capture is made again if it turns out much weaker.
std::string precursor_air(Run& run, double vertices) {
  const dg::Physics& air = *run.model.physics;
  mesh::Mesh& mesh = run.progress.mesh;
  Row stream;
  for (const mesh::Cell& cell : run.progress.initial.cells) {
    const Row w = air.to_primitive(cell.field.row(0));
    if (stream.size() == 0 || air.gas()->mach(w) > air.gas()->mach(stream)) stream = w;
  }
  const auto gamma_for = [&](double pressure) {
    return air.gas()->equivalent_gamma(stream, pressure / air.gas()->pressure(stream));
  };
  const double normal = thresholds::precursor::shock_part * air.gas()->pitot_pressure(stream);
  double gamma = gamma_for(normal);
  for (int round = 0;; ++round) {
    dg::Model model = run.model;
    model.physics = (mesh.dimension == 2 ? dg::euler_2d : dg::euler_3d)(gamma, dg::air_constant);
    mesh::Mesh given = run.progress.initial;
    change_gas(air, *model.physics, given);
    std::string found = precursor_as_perfect(run, model, given, vertices);
    change_gas(*model.physics, air, mesh);
    double highest = 0;
    for (const mesh::Cell& cell : mesh.cells)
      highest =
          std::max(highest, air.gas()->pressure(air.to_primitive(cell.field.colwise().mean())));
    const double better = gamma_for(std::min(highest, normal));
    if (round > 0 || std::abs(better - gamma) < thresholds::precursor::gamma_miss) return found;
    gamma = better;
  }
}

}  // namespace

bool is_hopeless(const mesh::Mesh& mesh) {
  const auto inverted = [&](const mesh::Cell& cell) { return !mesh::is_valid(mesh, cell); };
  const auto count =
      static_cast<int>(std::count_if(mesh.cells.begin(), mesh.cells.end(), inverted));
  return count > thresholds::precursor::most_inverted * mesh.size();
}

waves::space::Mender mender_for(int order) {
  return [order](mesh::Mesh& mesh) {
    if (is_hopeless(mesh)) return false;
    const auto is_sound = [&](const mesh::Cell& cell) {
      return mesh::evenness(mesh, cell) > thresholds::precursor::least_evenness;
    };
    for (const int own : {std::min(2, order), order}) {
      change_order(mesh, own);
      if (!std::all_of(mesh.cells.begin(), mesh.cells.end(), is_sound)) return false;
    }
    return true;
  };
}

bool run_precursor(Run& run) {
  Progress& progress = run.progress;
  const Tactics::Precursor& limit = run.tactics().precursor;
  const double vertices = std::clamp(limit.vertices_by_element * progress.initial.size(),
                                     limit.least_vertices, limit.most_vertices) *
                          (progress.attempt > 0 ? limit.retry_growth : 1);
  const std::string found = run.model.physics->gas()->air
                                ? precursor_air(run, vertices)
                                : precursor_as_perfect(run, run.model, progress.initial, vertices);
  if (progress.attempt == 0) progress.level = 0;
  progress.has_wake = is_damped(progress.mesh);
  if (run.fault) return false;
  if (!progress.captured)
    run.notify(fmt::format("cut {} elements along {}", progress.mesh.size(), found));
  return true;
}

}  // namespace rankine::driver
