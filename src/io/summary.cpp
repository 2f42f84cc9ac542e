// summary.json and report.html of outputs.hpp.
#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "io/outputs.hpp"
#include "io/picture.hpp"
#include "parallel/launch.hpp"

namespace rankine::io {
namespace {

using Json = nlohmann::ordered_json;

Json list(const Row& values) { return std::vector<double>(values.begin(), values.end()); }

Json describe_probe(const Setup& setup, const Row& point, const Row& w) {
  if (!setup.gas())
    return {{"point", list(point)}, {"value", w.size() == 1 ? Json(w[0]) : list(w)}};
  return {{"point", list(point)},
          {"density", w[0]},
          {"velocity", list(w.segment(1, w.size() - 2))},
          {"pressure", w[w.size() - 1]},
          {"mach", setup.mach(w)}};
}

Json summarize(const Setup& setup, const Outcome& outcome) {
  const tracking::Result& result = outcome.result;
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
  for (const auto& [wall, force] : outcome.measures.forces) summary["forces"][wall] = list(force);
  for (const auto& [wall, bar] : outcome.measures.force_errors)
    summary["uncertainty"]["forces"][wall] = list(bar);
  for (const waves::Finding& warning : result.warnings) {
    summary["warnings"].push_back({{"kind", warning.kind},
                                   {"message", describe(setup, warning)},
                                   {"where", list(setup.units.position(warning.where))}});
  }
  for (size_t k = 0; k < setup.probes.size(); ++k) {
    summary["probes"].push_back(describe_probe(setup, setup.probes[k], outcome.measures.probes[k]));
  }
  if (outcome.measures.stand_off) summary["stand_off"] = *outcome.measures.stand_off;
  if (setup.dimension == 1) summary["shocks"] = outcome.measures.shocks;
  for (const auto& [name, values] : outcome.measures.indicators)
    summary["indicators"][name] = values.sum();
  if (!result.converged) summary["failure"] = result.failure;
  return summary;
}

/// Names from a mesh file may be in any encoding.
std::string dump(const Json& json, int indent) {
  return json.dump(indent, ' ', false, Json::error_handler_t::replace);
}

std::string html_text(const std::string& text) {
  std::string escaped;
  for (const char c : text) {
    const bool special = c == '<' || c == '>' || c == '&' || c == '"' || c == '\'';
    escaped += special ? fmt::format("&#{};", static_cast<int>(c)) : std::string(1, c);
  }
  return escaped;
}

std::string html_value(const Json& value) {
  if (value.is_number_float()) return fmt::format("{:.7g}", value.get<double>());
  if (value.is_string()) return html_text(value.get<std::string>());
  if (!value.is_structured()) return dump(value, -1);
  std::vector<std::string> parts;
  for (const auto& item : value.items()) {
    parts.push_back((value.is_object() ? html_text(item.key()) + ": " : "") +
                    html_value(item.value()));
  }
  if (value.is_array() && !value.empty() && value[0].is_number())
    return fmt::format("({})", fmt::join(parts, ", "));
  return fmt::format("{}", fmt::join(parts, value.is_array() ? "<hr>" : "<br>"));
}

}  // namespace

std::string summary_json(const Setup& setup, const Outcome& outcome) {
  return dump(summarize(setup, outcome), 2) + "\n";
}

std::string report_html(const Setup& setup, const Outcome& outcome) {
  const Json summary = summarize(setup, outcome);
  std::string rows;
  for (const auto& item : summary.items()) {
    if (item.key() == "format" || item.key() == "warnings" || item.value().empty()) continue;
    rows += fmt::format("<tr><th>{}</th><td>{}</td></tr>\n", item.key(), html_value(item.value()));
  }
  const tracking::Result& result = outcome.result;
  std::string warnings;
  for (const waves::Finding& warning : result.warnings)
    warnings += "<p class=\"warning\">Warning: " + html_text(describe(setup, warning)) + ".</p>\n";
  return fmt::format(
      R"(<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8"><title>Rankine: {0}</title>
<meta name="viewport" content="width=device-width, initial-scale=1">
<style>
body {{ font: 15px sans-serif; margin: 1.5em; color: #111; background: white }}
main {{ display: flex; flex-wrap: wrap; gap: 2em; align-items: flex-start }}
svg {{ max-width: 100%; height: auto }}
th, td {{ text-align: left; vertical-align: top; padding: .15em 1em .15em 0 }}
.warning {{ color: #92400e; margin: .4em 0 }}
hr {{ border: 0; border-top: 1px solid #ddd }}
</style></head><body>
<h1>{0}</h1>
<p style="color: {1}"><strong>{2}</strong></p>
{7}<main><section><h2>Field, mesh and tracked faces{6}</h2>
{3}</section>
<section><h2>Summary</h2><table>
{4}</table></section>
<section><h2>History</h2>
{5}</section></main></body></html>
)",
      html_text(setup.inputs[0].filename().string()), result.converged ? "#166534" : "#b91c1c",
      result.converged ? "Converged" : "Not converged: " + html_text(result.failure),
      setup.dimension == 1 ? profile_svg(setup, result.mesh)
                           : field_svg(setup, result.mesh, outcome.shock),
      rows, history_svg(outcome.history),
      setup.dimension == 3 ? ", in the section nearest to z = 0" : "", warnings);
}

}  // namespace rankine::io
