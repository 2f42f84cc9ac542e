#include "post/forces.hpp"

#include <cmath>

#include "mesh/geometry.hpp"

namespace rankine::post {
namespace {

namespace gauge = dg::gauge;
using outputs::Part;

/// Where nothing crosses, as along a stream, the mean is by area.
double mean_total_pressure(const Setup& setup, const mesh::Mesh& mesh, const Part& part) {
  double sum = 0, weights = 0;
  for (const mesh::Side side : part.faces) {
    const mesh::FaceSamples face =
        mesh::sample_face(mesh, side, 3 * mesh.degree + (mesh.dimension - 1) * mesh.order);
    const Matrix states = mesh.field_basis().values(face.reference) * mesh.cells[side.cell].field;
    for (int q = 0; q < states.rows(); ++q) {
      if (!setup.model.physics->physical(states.row(q))) continue;
      const double weight =
          dg::evaluate(setup.request.datum.depth, face.position.row(q)) *
          (std::abs(states.row(q).segment(1, mesh.dimension).dot(face.normal.row(q))) +
           1e-12 * face.normal.row(q).norm());
      sum += weight * setup.gas()->total_pressure(setup.primitive(states.row(q)));
      weights += weight;
    }
  }
  return sum / weights;
}

/// `read` gives the value or the bar for some weights.
using Reader = std::function<double(const Row&)>;

Load read_load(const Setup& setup, const Reader& read) {
  Load load{Row(setup.dimension), setup.viscous() ? read(in_user_units(setup, gauge::heat)) : 0};
  for (int c = 0; c < setup.dimension; ++c)
    load.force[c] = read(in_user_units(setup, gauge::force + c));
  return load;
}

Flow read_flow(const Setup& setup, const Reader& read, double total_pressure) {
  const double ambient = setup.freestream ? setup.freestream->pressure : 0;
  Flow flow{read(in_user_units(setup, gauge::mass)), Row(setup.dimension), total_pressure,
            read(in_user_units(setup, gauge::force))};
  for (int c = 0; c < setup.dimension; ++c) {
    flow.momentum_flux[c] = read(in_user_units(setup, gauge::force + c) +
                                 ambient * in_user_units(setup, gauge::area + c));
  }
  return flow;
}

void measure_group(const Setup& setup, const driver::Answer& answer, const Part& first,
                   Forces& forces) {
  const std::string name = setup.groups[first.group].label();
  const Total total = add_up(answer, [&](const Part& part) { return part.group == first.group; });
  const Reader value = [&](const Row& weights) { return total.sums.dot(weights); };
  const Reader bar = [&](const Row& weights) { return total.errors->bar(weights); };
  if (first.wall) {
    forces.loads[name] = read_load(setup, value);
    if (total.errors) forces.load_errors[name] = read_load(setup, bar);
    if (setup.freestream) forces.wall_coefficients[name] = to_coefficients(setup, total);
    return;
  }
  const double pressure = mean_total_pressure(setup, answer.result.mesh, first);
  forces.flows[name] = read_flow(setup, value, pressure);
  if (!answer.estimate) return;
  forces.flow_errors[name] = read_flow(
      setup, bar,
      answer.estimate->bar(pressure, mean_total_pressure(setup, answer.estimate->other, first)));
}

Forebody measure_forebody(const Setup& setup, const driver::Answer& answer) {
  Forebody forebody;
  forebody.coefficients = to_coefficients(
      setup, add_up(answer, [](const Part& part) { return part.wall && !part.base; }));
  const Total bases = add_up(answer, [](const Part& part) { return part.base; });
  for (int c = 0; c < setup.dimension; ++c)
    forebody.base_area -=
        setup.request.wind[c] * bases.sums.dot(in_user_units(setup, gauge::area + c));
  if (setup.solid) {
    // What the walls lack of being closed is the base at which the domain ends.
    const Total walls = add_up(answer, [](const Part& part) { return part.wall; });
    const double open = walls.sums.dot(in_user_units(setup, gauge::area));
    if (open > 0) forebody.base_area += setup.request.wind[0] * open;
  }
  for (const Part& part : answer.parts) {
    if (part.base)
      forebody.base_place = mesh::sample_face(answer.result.mesh, part.faces[0], 1).position.row(0);
  }
  return forebody;
}

}  // namespace

Forces measure_forces(const Setup& setup, const driver::Answer& answer) {
  Forces forces;
  for (size_t k = 0; k < answer.parts.size(); ++k) {
    if (k == 0 || answer.parts[k].group != answer.parts[k - 1].group)
      measure_group(setup, answer, answer.parts[k], forces);
  }
  if (forces.wall_coefficients.empty()) return forces;
  forces.coefficients =
      to_coefficients(setup, add_up(answer, [](const Part& part) { return part.wall; }));
  forces.forebody = measure_forebody(setup, answer);
  if (setup.solid && !setup.viscous()) forces.coefficients = forces.forebody->coefficients;
  return forces;
}

}  // namespace rankine::post
