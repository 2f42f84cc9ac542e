#include "formats/report.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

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
  return "<td>" + post::describe({"", value, bar}, "±") + "</td>";
}

std::string forces(const Setup& setup, const post::Measures& measures) {
  std::string coefficients, walls;
  const auto add = [&](const char* whose, const post::Coefficients& figures) {
    for (const post::Figure& figure : figures) {
      coefficients += fmt::format("<tr><th>{}{}</th>{}</tr>\n", whose, figure.name,
                                  cell(figure.value, figure.bar));
    }
  };
  add("", measures.coefficients);
  if (measures.forebody && measures.forebody->base_area > 0)
    add("forebody's ", measures.forebody->coefficients);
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
    const auto bars = measures.flow_errors.find(group);
    rows += "<tr><th>" + escape_markup(group) + "</th>";
    for (const auto member :
         {&post::Flow::mass_flow, &post::Flow::total_pressure, &post::Flow::thrust}) {
      rows += bars == measures.flow_errors.end() ? cell(flow.*member)
                                                 : cell(flow.*member, bars->second.*member);
    }
    rows += "<td>" + mesh::describe_point(flow.momentum_flux) + "</td></tr>\n";
  }
  return table({"boundary", "mass flow out", "total pressure", "thrust", "momentum flux"}, rows);
}

std::string slopes(const post::Measures& measures) {
  std::vector<std::string> heads = {"in"};
  std::string rows;
  for (const auto& [parameter, figures] : measures.derivatives) {
    heads.resize(1);
    rows += "<tr><th>" + escape_markup(parameter) + "</th>";
    for (const post::Figure& figure : figures) {
      heads.push_back(figure.name);
      rows += cell(figure.value, figure.bar);
    }
    rows += "</tr>\n";
  }
  return table(heads, rows);
}

std::string rounds(const Outcome& outcome) {
  std::vector<std::string> heads = {"seconds", "elements", "degree"};
  std::string rows;
  for (const post::Round& round : outcome.rounds) {
    heads.resize(3);
    rows += fmt::format("<tr><td>{:.1f}</td><td>{}</td><td>{}</td>", round.seconds, round.elements,
                        round.degree);
    for (const post::Figure& figure : round.figures) {
      heads.push_back(figure.name);
      rows += cell(figure.value, figure.bar);
    }
    rows += "</tr>\n";
  }
  return table(heads, rows);
}

std::string verdict(const Outcome& outcome) {
  if (outcome.succeeded()) return "Converged";
  return escape_markup(outcome.result.converged ? "Short of accuracy.relative: " + outcome.shortfall
                                                : "Not converged: " + outcome.result.failure);
}

std::string details(const Setup& setup, const Outcome& outcome) {
  Json summary = summarize(setup, outcome);
  for (const char* shown : {"format", "warnings", "forces", "uncertainty", "heat_load",
                            "coefficients", "boundaries", "derivatives"})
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
      section("slopes", "Slopes of the coefficients", slopes(outcome.measures)) +
      section("rounds", "Rounds of refinement", rounds(outcome)) +
      section("flows", "Open boundaries", flows(outcome.measures)) +
      section("scene", "The walls and the shocks",
              setup.dimension == 3 ? scene_html(setup, result.mesh, outcome.shock) : "") +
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
#flow, #scene {{ width: 100% }}
#field, #solid {{ display: block; width: 100%; height: 62vh; margin: .5em 0; outline: 1px solid #ccc;
  cursor: grab; touch-action: none }}
#scale, #range {{ display: inline-block; width: 16em; height: .9em; margin: 0 .5em }}
#reading, #scene-reading {{ margin-left: 2em }}
</style></head><body>
<h1>{0}</h1>
<p style="color: {1}"><strong>{2}</strong></p>
{3}<main>
{4}</main></body></html>
)",
      escape_markup(setup.inputs[0].filename().string()),
      outcome.succeeded() ? "#166534" : "#b91c1c", verdict(outcome), warnings, sections);
}

}  // namespace rankine::formats
