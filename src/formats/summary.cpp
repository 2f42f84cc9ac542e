#include "formats/summary.hpp"

#include <nlohmann/json.hpp>

#include "parallel/launch.hpp"
#include "post/fields.hpp"

namespace rankine::formats {
namespace {

using Json = nlohmann::ordered_json;
using post::Setup;

Json list(const Row& values) { return std::vector<double>(values.begin(), values.end()); }

Json describe_probe(const Setup& setup, const Row& point, const Row& primitive) {
  Json probe = {{"point", list(point)}};
  const Row values = post::field_values(setup, primitive);
  for (const post::Field& field : post::list_fields(setup))
    probe[field.name] =
        field.vector ? list(values.segment(field.first, field.size)) : Json(values[field.first]);
  return probe;
}

void add_wall_load(const Setup& setup, const post::WallLoad& load, Json& to) {
  to["heat_flux"] = load.heat_flux;
  to["shear"] = list(load.shear);
  if (!setup.freestream) return;
  to["stanton"] = load.stanton;
  to["skin_friction"] = load.skin_friction;
}

Json list_coefficients(const post::Coefficients& coefficients, bool error_bars) {
  Json members = Json::object();
  for (const post::Figure& figure : coefficients)
    members[figure.name] = error_bars ? figure.bar.value_or(NAN) : figure.value;
  return members;
}

void add_forces(const Setup& setup, const post::Forces& forces, bool error_bars, Json& to) {
  const auto& loads = error_bars ? forces.load_errors : forces.loads;
  for (const auto& [wall, load] : loads) {
    to["forces"][wall] = list(load.force);
    if (setup.viscous()) to["heat_load"][wall] = load.heat;
  }
  if (!loads.empty() && forces.forebody) {
    to["coefficients"] = list_coefficients(forces.coefficients, error_bars);
    for (const auto& [wall, coefficients] : forces.wall_coefficients)
      to["wall_coefficients"][wall] = list_coefficients(coefficients, error_bars);
    to["forebody"] = list_coefficients(forces.forebody->coefficients, error_bars);
    if (!error_bars) to["forebody"]["base_area"] = forces.forebody->base_area;
  }
  for (const auto& [group, flow] : error_bars ? forces.flow_errors : forces.flows) {
    to["boundaries"][group] = {{"mass_flow", flow.mass_flow},
                               {"momentum_flux", list(flow.momentum_flux)},
                               {"total_pressure", flow.total_pressure},
                               {"thrust", flow.thrust}};
  }
}

}  // namespace

Json summarize(const Setup& setup, const post::Outcome& outcome) {
  const driver::Result& result = outcome.result;
  const mesh::Mesh& mesh = result.mesh;
  Json summary = {{"format", 1},
                  {"converged", result.converged},
                  {"backend", outcome.backend},
                  {"threads", outcome.threads},
                  {"ranks", parallel::Launch::size()},
                  {"elements", mesh.size()},
                  {"degree", mesh.degree},
                  {"geometry_degree", mesh.order},
                  {"unknowns", mesh.size() * mesh.cells[0].field.size()},
                  {"iterations", result.iterations},
                  {"krylov_iterations", result.krylov_iterations},
                  {"direct_fallbacks", result.direct_fallbacks},
                  {"residual_norm", result.residual_norm},
                  {"optimality", result.optimality},
                  {"error_estimate", result.error_estimate},
                  {"tracked_faces", outcome.shock.size()},
                  {"seconds", outcome.seconds},
                  {"errors", outcome.measures.errors},
                  {"forces", Json::object()},
                  {"uncertainty", {{"forces", Json::object()}}},
                  {"warnings", Json::array()},
                  {"probes", Json::array()}};
  add_forces(setup, outcome.measures, false, summary);
  add_forces(setup, outcome.measures, true, summary["uncertainty"]);
  for (const auto& [name, slopes] : outcome.measures.derivatives) {
    summary["derivatives"][name] = list_coefficients(slopes, false);
    summary["uncertainty"]["derivatives"][name] = list_coefficients(slopes, true);
  }
  if (outcome.accuracy_met) summary["accuracy_met"] = *outcome.accuracy_met;
  for (const waves::Finding& warning : result.warnings) {
    summary["warnings"].push_back({{"kind", warning.kind},
                                   {"message", describe(setup, warning)},
                                   {"where", list(setup.units.position(warning.where))}});
  }
  for (size_t k = 0; k < setup.probes.size(); ++k) {
    summary["probes"].push_back(describe_probe(setup, setup.probes[k], outcome.measures.probes[k]));
  }
  for (const auto& [k, load] : outcome.measures.wall_probes)
    add_wall_load(setup, load, summary["probes"][k]);
  if (outcome.measures.estimate)
    summary["uncertainty"]["probes"] = std::vector<Json>(setup.probes.size(), Json::object());
  for (const auto& [k, bar] : outcome.measures.wall_probe_errors)
    add_wall_load(setup, bar, summary["uncertainty"]["probes"][k]);
  if (outcome.measures.stand_off) summary["stand_off"] = *outcome.measures.stand_off;
  if (setup.dimension == 1) summary["shocks"] = outcome.measures.shocks;
  for (const auto& [name, values] : outcome.measures.indicators)
    summary["indicators"][name] = values.sum();
  if (!result.converged) summary["failure"] = result.failure;
  return summary;
}

std::string summary_json(const Setup& setup, const post::Outcome& outcome) {
  // A path in a message may be in any encoding.
  return summarize(setup, outcome).dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

}  // namespace rankine::formats
