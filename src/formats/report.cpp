#include "formats/report.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "formats/picture.hpp"
#include "formats/scene.hpp"
#include "formats/summary.hpp"
#include "formats/text.hpp"
#include "formats/viewer.hpp"

namespace rankine::formats {
namespace {

using Json = nlohmann::ordered_json;
using post::Outcome, post::Setup;

std::string html_value(const Json& value) {
  if (value.is_number_float()) return fmt::format("{:.7g}", value.get<double>());
  if (value.is_string()) return escape_markup(value.get<std::string>());
  if (!value.is_structured()) return value.dump();
  std::vector<std::string> parts;
  for (const auto& item : value.items()) {
    parts.push_back((value.is_object() ? escape_markup(item.key()) + ": " : "") +
                    html_value(item.value()));
  }
  if (value.is_array() && !value.empty() && value[0].is_number())
    return fmt::format("({})", fmt::join(parts, ", "));
  return fmt::format("{}", fmt::join(parts, value.is_array() ? "<hr>" : "<br>"));
}

std::string section(const std::string& id, const std::string& title, const std::string& content) {
  if (content.empty()) return {};
  return fmt::format("<section id=\"{}\"><h2>{}</h2>\n{}</section>\n", id, title, content);
}

/// `heads` and `rows` are markup.
std::string table(const std::vector<std::string>& heads, const std::string& rows) {
  if (rows.empty()) return {};
  return fmt::format("<table><tr><th>{}</th></tr>\n{}</table>\n", fmt::join(heads, "</th><th>"),
                     rows);
}

std::string cell(double value, std::optional<double> bar = {}) {
  return fmt::format("<td>{:.6g}{}</td>", value, bar ? fmt::format(" ± {:.2g}", *bar) : "");
}

std::string forces(const Setup& setup, const post::Measures& measures) {
  std::string coefficients, walls;
  const auto add = [&](const char* whose, const post::Loads& loads, const post::Loads& errors) {
    const post::Coefficients values = post::to_coefficients(setup, loads),
                             bars = post::to_coefficients(setup, errors, true);
    for (size_t k = 0; k < values.size(); ++k) {
      coefficients += fmt::format(
          "<tr><th>{}{}</th>{}</tr>\n", whose, values[k].first,
          bars.empty() ? cell(values[k].second) : cell(values[k].second, bars[k].second));
    }
  };
  add("", measures.loads, measures.load_errors);
  if (measures.forebody && measures.forebody->base_area > 0)
    add("forebody's ", measures.forebody->loads, measures.forebody->errors);
  for (const auto& [wall, load] : measures.loads) {
    walls += "<tr><th>" + escape_markup(wall) + "</th>";
    for (int c = 0; c < load.force.size(); ++c) {
      walls += measures.load_errors.empty()
                   ? cell(load.force[c])
                   : cell(load.force[c], measures.load_errors.at(wall).force[c]);
    }
    walls += "</tr>\n";
  }
  std::vector<std::string> heads = setup.coordinates();
  heads.insert(heads.begin(), "force on");
  return table({"coefficient", fmt::format("for a length of {:.6g} and an area of {:.6g}",
                                           setup.reference.length, setup.reference.area)},
               coefficients) +
         table(heads, walls);
}

std::string heating(const Setup& setup, const post::Measures& measures) {
  if (!setup.viscous()) return {};
  std::string walls, probes;
  for (const auto& [wall, load] : measures.loads) {
    walls += fmt::format("<tr><th>{}</th>{}</tr>\n", escape_markup(wall),
                         measures.load_errors.empty()
                             ? cell(load.heat)
                             : cell(load.heat, measures.load_errors.at(wall).heat));
  }
  for (const auto& [k, load] : measures.wall_probes) {
    const auto bar = measures.wall_probe_errors.find(k);
    probes += "<tr><th>" + mesh::describe_point(setup.probes[k]) + "</th>";
    for (const auto member :
         {&post::WallLoad::heat_flux, &post::WallLoad::stanton, &post::WallLoad::skin_friction}) {
      if (!setup.freestream && member != &post::WallLoad::heat_flux) continue;
      probes += bar == measures.wall_probe_errors.end() ? cell(load.*member)
                                                        : cell(load.*member, bar->second.*member);
    }
    probes += "</tr>\n";
  }
  std::vector<std::string> heads = {"probe", "heat flux", "Stanton number", "skin friction"};
  heads.resize(setup.freestream ? 4 : 2);
  return table({"wall", "heat load"}, walls) + table(heads, probes);
}

std::string flows(const post::Measures& measures) {
  std::string rows;
  for (const auto& [group, flow] : measures.flows) {
    rows += fmt::format("<tr><th>{}</th>{}<td>{}</td>{}</tr>\n", escape_markup(group),
                        cell(flow.mass_flow), mesh::describe_point(flow.momentum_flux),
                        cell(flow.total_pressure));
  }
  return table({"boundary", "mass flow out", "momentum flux", "total pressure"}, rows);
}

std::string details(const Setup& setup, const Outcome& outcome) {
  Json summary = summarize(setup, outcome);
  for (const char* shown :
       {"format", "warnings", "forces", "uncertainty", "heat_load", "coefficients", "boundaries"})
    summary.erase(shown);
  std::string rows;
  for (const auto& item : summary.items()) {
    if (item.value().empty()) continue;
    rows += fmt::format("<tr><th>{}</th><td>{}</td></tr>\n", item.key(), html_value(item.value()));
  }
  return "<table>\n" + rows + "</table>\n";
}

}  // namespace

std::string report_html(const Setup& setup, const Outcome& outcome) {
  const driver::Result& result = outcome.result;
  std::string warnings;
  for (const waves::Finding& warning : result.warnings)
    warnings +=
        "<p class=\"warning\">Warning: " + escape_markup(describe(setup, warning)) + ".</p>\n";
  const std::string sections =
      section("forces", "Forces", forces(setup, outcome.measures)) +
      section("flows", "Open boundaries", flows(outcome.measures)) +
      section("scene", "The walls and the shocks",
              setup.dimension == 3 ? scene_svg(setup, result.mesh, outcome.shock) : "") +
      section("flow",
              setup.dimension == 3 ? "The flow, in the section nearest to z = 0" : "The flow",
              setup.dimension == 1 ? profile_svg(setup, result.mesh)
                                   : viewer_html(setup, result.mesh, outcome.shock)) +
      section("wall", "Pressure on the walls", wall_svg(setup, result.mesh)) +
      section("heating", "Heating and friction",
              heating(setup, outcome.measures) + heating_svg(setup, result.mesh)) +
      section("history", "History", history_svg(outcome.history)) +
      section("summary", "Summary", details(setup, outcome));
  return fmt::format(
      R"(<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8"><title>Rankine: {0}</title>
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy"
 content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
<style>
body {{ font: 15px sans-serif; margin: 1.5em; color: #111; background: white }}
main {{ display: flex; flex-wrap: wrap; gap: 0 3em; align-items: flex-start }}
section, svg {{ max-width: 100%; height: auto }}
h2 {{ font-size: 1.15em }}
table {{ margin-bottom: .8em }}
th, td {{ text-align: left; vertical-align: top; padding: .15em 1em .15em 0 }}
.warning {{ color: #92400e; margin: .4em 0 }}
hr {{ border: 0; border-top: 1px solid #ddd }}
#flow {{ width: 100% }}
#field {{ display: block; width: 100%; height: 62vh; margin: .5em 0; outline: 1px solid #ccc;
  cursor: grab; touch-action: none }}
#scale {{ width: 16em; height: .9em; margin: 0 .5em }}
#reading {{ margin-left: 2em }}
</style></head><body>
<h1>{0}</h1>
<p style="color: {1}"><strong>{2}</strong></p>
{3}<main>
{4}</main></body></html>
)",
      escape_markup(setup.inputs[0].filename().string()), result.converged ? "#166534" : "#b91c1c",
      result.converged ? "Converged" : "Not converged: " + escape_markup(result.failure), warnings,
      sections);
}

}  // namespace rankine::formats
