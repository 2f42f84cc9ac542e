#include "post/measures.hpp"

#include <algorithm>
#include <cmath>

#include "mesh/geometry.hpp"
#include "paper/indicators.hpp"
#include "post/integration.hpp"
#include "post/sampling.hpp"
#include "post/stagnation.hpp"

namespace rankine::post {
namespace {

void measure_against_freestream(const Setup& setup, const mesh::Mesh& mesh,
                                const std::vector<mesh::Side>& shock, Measures& measures) {
  const Freestream& freestream = *setup.freestream;
  const dg::Gas& gas = *setup.gas();
  const double enthalpy = gas.total_enthalpy(freestream.primitive);
  if (!setup.viscous()) {
    const Integral squares = integrate(setup, mesh, [&](const Row&, const Row& w) {
      return std::pow(gas.total_enthalpy(w) / enthalpy - 1, 2);
    });
    measures.errors["enthalpy"] = std::sqrt(squares.value / squares.volume);
  }
  if (!setup.has_walls()) return;
  const std::optional<Row> point = find_stagnation_point(setup, mesh);
  if (!point) return;
  const double exact = gas.pitot_pressure(freestream.primitive);
  if (!setup.viscous()) {
    measures.errors["stagnation_pressure"] =
        std::abs(setup.gas()->pressure(sample(setup, mesh, *point)) / exact - 1);
  }
  if (freestream.mach <= 1) return;
  const std::optional<double> distance =
      distance_to_faces(mesh, shock, setup.units.solver_position(*point),
                        -freestream.primitive.segment(1, mesh.dimension).normalized());
  if (distance) measures.stand_off = *distance * setup.units.length[0];
}

void probe_walls(const Setup& setup, const mesh::Mesh& mesh, Measures& measures) {
  for (const outputs::Probe& probe : outputs::read_probes(setup.request, setup.model, mesh)) {
    measures.wall_probes[probe.number] = load_at(setup, mesh, probe);
    if (measures.estimate)
      measures.wall_probe_errors[probe.number] = bar_at(setup, mesh, *measures.estimate, probe);
  }
}

}  // namespace

Indicators measure_indicators(const Setup& setup, const mesh::Mesh& mesh) {
  Indicators indicators;
  for (size_t k = 0; k < paper::indicator_names().size(); ++k) {
    if (mesh.dimension == 3 && paper::indicator_names()[k] == "deviation") continue;
    indicators[paper::indicator_names()[k]] = paper::indicate(
        static_cast<tracking::Indicator>(k), setup.model, setup.settings.deviation, mesh);
  }
  if (mesh.dimension < 3) indicators["deviation"] *= setup.settings.objective_unit;
  return indicators;
}

Measures measure(const Setup& setup, const driver::Answer& answer,
                 const std::vector<mesh::Side>& shock) {
  const mesh::Mesh& mesh = answer.result.mesh;
  Measures measures;
  static_cast<Forces&>(measures) = measure_forces(setup, answer);
  if (setup.fed_by_freestream) measure_against_freestream(setup, mesh, shock, measures);
  if (!setup.exact.empty()) {
    const auto error = [&](const Row& x, const Row& w) {
      return std::abs(w[0] - dg::evaluate(setup.exact[0], x));
    };
    measures.errors["l1"] =
        integrate(setup, mesh, error, dg::level_functions({setup.exact[0]}, setup.dimension)).value;
  }
  if (setup.viscous()) measures.estimate = answer.estimate;
  if (setup.viscous()) probe_walls(setup, mesh, measures);
  if (setup.indicators) measures.indicators = measure_indicators(setup, mesh);
  for (size_t k = 0; mesh.dimension == 1 && k < shock.size(); ++k) {
    const Row x = mesh::face_nodes(mesh, mesh.cells[shock[k].cell], shock[k].face);
    measures.shocks.push_back(setup.units.position(x)[0]);
  }
  std::sort(measures.shocks.begin(), measures.shocks.end());
  for (const Row& point : setup.probes) measures.probes.push_back(sample(setup, mesh, point));
  return measures;
}

}  // namespace rankine::post
