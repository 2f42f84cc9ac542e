#include "post/derivatives.hpp"

#include <algorithm>

#include "outputs/slopes.hpp"
#include "tracking/circulation.hpp"

namespace rankine::post {
namespace {

namespace gauge = dg::gauge;

/// Of the far field's vortex, in the solver's units.
constexpr double circulation_step = 1e-7;
/// Of a slope, from the finite steps in the data and the shape.
constexpr double step_error = 2e-4;

/// Kutta and Joukowski's, for the force in these sums.
double circulation_of(const Setup& setup, const Row& sums) {
  const Row& wind = setup.request.wind;
  const double speed = setup.freestream->velocity.norm() / setup.units.speed;
  return (wind[0] * sums[gauge::force + 1] - wind[1] * sums[gauge::force]) * speed /
         (2 * setup.request.dynamic_pressure);
}

outputs::Part join_walls(const driver::Answer& answer) {
  outputs::Part walls;
  walls.wall = true;
  for (const outputs::Part& part : answer.parts) {
    if (part.wall) walls.faces.insert(walls.faces.end(), part.faces.begin(), part.faces.end());
  }
  return walls;
}

/// Those of the variations, and then that of a stronger vortex if there is one.
std::vector<outputs::Neighbour> list_neighbours(const Setup& setup, const driver::Result& result) {
  std::vector<outputs::Neighbour> neighbours;
  for (const Variation& variation : setup.variations) {
    outputs::Neighbour& neighbour = neighbours.emplace_back();
    neighbour.patches = variation.patches;
    if (!variation.setup) continue;
    neighbour.model = driver::model_as_solved(variation.setup->model, setup.settings, result);
    neighbour.datum = variation.setup->request.datum;
  }
  if (setup.settings.vortex && tracking::is_in_free_air(setup.model, result.mesh)) {
    tracking::Progress stronger = result;
    stronger.circulation += circulation_step;
    neighbours.push_back(
        {driver::model_as_solved(setup.model, setup.settings, stronger), setup.request.datum});
  }
  return neighbours;
}

/// In variation k, from the changes that the neighbours make to the sums.
Coefficients find_slopes(const Setup& setup, const Total& total, const std::vector<Row>& changes,
                         size_t k) {
  const Variation& variation = setup.variations[k];
  const Setup& own = variation.setup ? *variation.setup : setup;
  Row sums = total.sums + changes[k];
  if (changes.size() > setup.variations.size()) {
    // The vortex follows the lift, which it changes in turn.
    const Row by_vortex = changes.back() / circulation_step;
    sums += by_vortex * (circulation_of(own, sums) - circulation_of(setup, total.sums)) /
            (1 - circulation_of(setup, by_vortex));
  }
  const Coefficients after = to_coefficients(own, {sums});
  Coefficients slopes = to_coefficients(setup, total);
  for (Figure& slope : slopes) {
    const double change = find(after, slope.name).value_or(slope).value - slope.value;
    slope = {slope.name, change / variation.step + 0.0};
  }
  return slopes;
}

}  // namespace

std::map<std::string, Coefficients> measure_derivatives(const Setup& setup,
                                                        const driver::Answer& answer) {
  const driver::Result& result = answer.result;
  if (setup.variations.empty() || !result.converged) return {};
  const std::vector<outputs::Neighbour> neighbours = list_neighbours(setup, result);
  const linear::Method method = setup.settings.linear_method;
  const auto predict = [&](const mesh::Mesh& mesh) {
    return outputs::predict_changes(setup.request, answer.model, mesh,
                                    outputs::nodes_answer(setup.settings, result), method,
                                    join_walls(answer), neighbours);
  };
  const std::optional<std::vector<Row>> changes = predict(result.mesh);
  if (!changes) return {};
  const auto [other_mesh, ratio] = outputs::to_other_degree(answer.model, result.mesh, method);
  const std::vector<Row> others =
      predict(other_mesh)
          .value_or(std::vector<Row>(neighbours.size(), Row::Zero(gauge::quantities)));

  const Total total = add_up(answer, [](const outputs::Part& part) { return part.wall; });
  std::map<std::string, Coefficients> derivatives;
  for (size_t k = 0; k < setup.variations.size(); ++k) {
    Coefficients& slopes = derivatives[setup.variations[k].name] =
        find_slopes(setup, total, *changes, k);
    const Coefficients checks = find_slopes(setup, total, others, k);
    for (size_t n = 0; n < slopes.size(); ++n) {
      slopes[n].bar = (1 + ratio) * std::abs(checks[n].value - slopes[n].value) +
                      step_error * std::abs(slopes[n].value);
    }
  }
  return derivatives;
}

void add_derivatives(const Setup& setup, const std::map<std::string, Coefficients>& derivatives,
                     Measures& measures) {
  measures.derivatives = derivatives;
  const auto slopes = derivatives.find("angle");
  if (slopes == derivatives.end() || find(measures.coefficients, "centre_of_pressure")) return;
  const auto slope = [&](const char* name) {
    return find(slopes->second, name).value_or(Figure());
  };
  const Figure moment = slope("moment"), axial = slope("axial"), normal = slope("normal");
  const double length = setup.reference.length, height = setup.reference.origin[1];
  const double arm = -(length * moment.value + height * axial.value) / normal.value;
  if (!(std::abs(normal.value) > 3 * normal.bar.value_or(0))) return;
  measures.coefficients.push_back(
      {"centre_of_pressure", setup.reference.origin[0] + arm,
       (length * moment.bar.value_or(0) + std::abs(height) * axial.bar.value_or(0) +
        std::abs(arm) * normal.bar.value_or(0)) /
           std::abs(normal.value)});
}

}  // namespace rankine::post
