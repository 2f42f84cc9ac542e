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

Json list_coefficients(const Setup& setup, const post::Loads& loads, bool error_bars) {
  Json members = Json::object();
  for (const auto& [name, value] : post::to_coefficients(setup, loads, error_bars))
    members[name] = value;
  return members;
}

void add_loads(const Setup& setup, const post::Measures& measures, bool error_bars, Json& to) {
  const post::Loads& loads = error_bars ? measures.load_errors : measures.loads;
  for (const auto& [wall, load] : loads) {
    to["forces"][wall] = list(load.force);
    if (setup.viscous()) to["heat_load"][wall] = load.heat;
  }
  if (loads.empty() || !measures.forebody) return;
  to["coefficients"] = list_coefficients(setup, loads, error_bars);
  for (const auto& [wall, load] : loads)
    to["wall_coefficients"][wall] = list_coefficients(setup, {{wall, load}}, error_bars);
  const post::Forebody& forebody = *measures.forebody;
  to["forebody"] =
      list_coefficients(setup, error_bars ? forebody.errors : forebody.loads, error_bars);
  if (!error_bars) to["forebody"]["base_area"] = forebody.base_area;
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
  add_loads(setup, outcome.measures, false, summary);
  add_loads(setup, outcome.measures, true, summary["uncertainty"]);
  for (const auto& [group, flow] : outcome.measures.flows) {
    summary["boundaries"][group] = {{"mass_flow", flow.mass_flow},
                                    {"momentum_flux", list(flow.momentum_flux)},
                                    {"total_pressure", flow.total_pressure}};
  }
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
  if (outcome.measures.other_degree)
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
