// scale_problem() of steps.hpp.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "basis/quadrature.hpp"
#include "case/steps.hpp"
#include "dg/laws.hpp"
#include "mesh/geometry.hpp"
#include "rankine/error.hpp"

namespace rankine::cases {
namespace {

using dg::constant, dg::Formula, dg::variable;
using kernels::BoundaryKind;
using post::Units;

/// The primitive variables that the case gives at some point, in the user's units.
struct Sample {
  Row position, primitive;
};

void check_wall(const CaseFile& file, const Setup& setup, mesh::Side side) {
  constexpr double slant = 0.2;  // A coarse face is not quite along its curve.
  const int group = setup.mesh.patch(setup.mesh.cells[side.cell].patch[side.face]).group;
  const mesh::FaceSamples face = mesh::sample_face(setup.mesh, side, 1);
  const Row state = dg::evaluate(setup.model.conditions[group].data, face.position),
            velocity = setup.gas()->velocity(state);
  const bool warm = std::isfinite(setup.gas()->pressure(state)) && setup.gas()->pressure(state) > 0;
  if (warm && std::abs(velocity.dot(face.normal.row(0).normalized())) <= slant * velocity.norm())
    return;
  throw InputError(
      fmt::format("{}: the wall '{}' at {} has {}", file.path().string(),
                  setup.groups[group].label(), mesh::describe_point(face.position),
                  warm ? "a velocity that is not along it. Gas cannot cross a no_slip_wall"
                       : "a temperature that is not above 0. Give an absolute one"));
}

std::vector<Sample> sample_boundary_data(const CaseFile& file, const Setup& setup) {
  std::vector<Sample> samples;
  for (int k = 0; k < setup.mesh.size() * setup.mesh.faces(); ++k) {
    const mesh::Side side{k / setup.mesh.faces(), k % setup.mesh.faces()};
    const int patch = setup.mesh.cells[side.cell].patch[side.face];
    if (patch == mesh::interior) continue;
    const int group = setup.mesh.patch(patch).group;
    const auto& [kind, data, contact] = setup.model.conditions[group];
    if (kernels::is_no_slip(contact)) check_wall(file, setup, side);
    if (kind == BoundaryKind::outflow || kind == BoundaryKind::slip_wall) continue;
    const mesh::FaceSamples face = mesh::sample_face(setup.mesh, side, 1);
    Row state = dg::evaluate(data, face.position);
    const int last = setup.gas() ? setup.gas()->layout.pressure() : 0;
    const bool has_density = kind == BoundaryKind::pressure_outlet || state[0] > 0;
    if (!state.allFinite() || (setup.gas() && !(has_density && state[last] > 0))) {
      throw InputError(
          fmt::format("{}: the boundary '{}' has the state {} at {}, which is not physical",
                      file.path().string(), setup.groups[group].label(),
                      mesh::describe_point(state), mesh::describe_point(face.position)));
    }
    if (kind == BoundaryKind::total_inlet) {
      // A first guess of the speed: about Mach 0.3. The unit of speed follows from it.
      state.segment(1, last - 1) = -0.35 * setup.gas()->sound(state) /
                                   std::sqrt(setup.gas()->gamma) *
                                   face.normal.row(0).normalized().head(last - 1);
    }
    if (kind == BoundaryKind::pressure_outlet) continue;
    check_air(file, setup, state, "the boundary '" + setup.groups[group].label() + "'");
    samples.push_back({face.position, state});
  }
  if (samples.empty()) {
    throw InputError(file.path().string() +
                     ": no boundary brings a state in. Make one \"farfield\"");
  }
  return samples;
}

/// Points throughout the mesh, one to a row.
Matrix inner_points(const mesh::Mesh& mesh) {
  const Matrix weights = mesh.geometry_basis().values(basis::quadrature(mesh.dimension, 5).points);
  Matrix points(weights.rows() * mesh.size(), mesh.dimension);
  for (int e = 0; e < mesh.size(); ++e)
    points.middleRows(e * weights.rows(), weights.rows()) = weights * mesh.cells[e].nodes;
  return points;
}

void check_area(const CaseFile& file, const Setup& setup) {
  const Matrix box = mesh::bounding_box(setup.mesh), points = inner_points(setup.mesh);
  if (setup.axisymmetric) {
    if (box(0, 1) >= -1e-9 * (box(1, 1) - box(0, 1))) return;
    file["physics.axisymmetric"].reject("needs a mesh on one side of the axis, with no y under 0");
  }
  const Value area = file["physics.area"];
  for (const auto point : points.rowwise()) {
    if (!(dg::evaluate(setup.area, point) > 0))
      area.reject("is not positive at " + mesh::describe_point(point));
  }
  if (setup.dimension > 1) return;
  // The source holds the area's derivative, which would miss a step.
  for (const Formula& level : dg::level_functions({setup.area}, 1)) {
    const Eigen::VectorXd x = Eigen::VectorXd::LinSpaced(2000, box(0, 0), box(1, 0));
    const auto at = [](const Formula& f, double place) { return dg::evaluate(f, to_row({place})); };
    for (int k = 1; k < x.size(); ++k) {
      double low = x[k - 1], high = x[k];
      if ((at(level, low) < 0) == (at(level, high) < 0)) continue;
      for (int halving = 0; halving < 30; ++halving) {
        const double middle = (low + high) / 2;
        ((at(level, middle) < 0) == (at(level, low) < 0) ? low : high) = middle;
      }
      if (std::abs(at(setup.area, low) / at(setup.area, high) - 1) > 1e-4)
        area.reject(fmt::format("jumps at x = {:.6g}. Make it continuous", low));
    }
  }
}

/// Refuses a source that is not a number on the first guess, or that the kernels cannot run.
void check_source(const CaseFile& file, const Setup& setup) {
  const Value key = file[setup.projection()             ? "physics.function"
                         : file["physics.source"].given ? "physics.source"
                                                        : "physics.area"];
  if (!std::all_of(setup.model.source.begin(), setup.model.source.end(), dg::fits_stack))
    key.reject("is nested too deeply. Write its longest terms first");
  const Matrix points = inner_points(setup.mesh);
  Row variables(setup.dimension + setup.model.physics->components() + 1);
  for (Eigen::Index k = 0; k < points.rows(); ++k) {
    variables << points.row(k), setup.mesh.cells[k * setup.mesh.size() / points.rows()].field, 1;
    if (!dg::evaluate(setup.model.source, variables).allFinite())
      key.reject("has no finite value at " +
                 mesh::describe_point(setup.units.position(points.row(k))));
  }
}

/// The largest value of a scalar law's source for u = 0.
double source_size(const Setup& setup) {
  const Matrix points = inner_points(setup.mesh);
  double size = 0;
  Row variables = Row::Zero(setup.dimension + 1);
  for (const auto point : points.rowwise()) {
    variables.head(setup.dimension) = point;
    const double value = std::abs(dg::evaluate(setup.model.source[0], variables));
    if (std::isfinite(value)) size = std::max(size, value);
  }
  return size;
}

/// Scales under which the law keeps its form, the data are of order 1, and the mean element has
/// size 1. The solver's weights and tolerances then hold in any units.
Units choose_units(const CaseFile& file, const Setup& setup, const std::vector<Sample>& samples) {
  Units units;
  double amplitude = 0, volume = 0;
  units.speed = setup.gas() ? 0 : 1;
  for (const Sample& sample : samples) {
    const Row& w = sample.primitive;
    amplitude = std::max(amplitude, std::abs(w[0]));
    if (!setup.gas()) continue;
    units.speed =
        std::max(units.speed, std::hypot(setup.gas()->velocity(w).norm(), setup.gas()->sound(w)));
  }
  if (setup.equations == "advection")
    units.speed = to_row(file["physics.velocity"].lists[0]).norm();
  if (setup.equations == "custom") {
    amplitude = 1;  // Nothing is known of how it scales.
  } else if (amplitude == 0 && !setup.model.source.empty()) {
    const Matrix box = mesh::bounding_box(setup.mesh);
    amplitude = source_size(setup);
    if (!setup.projection()) amplitude *= (box(1, 0) - box(0, 0)) / units.speed;
    if (setup.equations == "burgers") amplitude = std::sqrt(amplitude);
  }
  if (amplitude == 0) amplitude = 1;
  if (setup.equations == "burgers") units.speed = amplitude;

  units.primitive = Row::Constant(setup.model.physics->components(), units.speed);
  if (setup.gas())
    units.primitive[setup.gas()->layout.pressure()] = amplitude * units.speed * units.speed;
  units.primitive[0] = amplitude;
  units.conserved = units.primitive;
  if (setup.gas()) units.conserved.segment(1, setup.gas()->layout.velocities) *= amplitude;

  units.origin = Row::Zero(setup.dimension);
  for (const mesh::Cell& cell : setup.mesh.cells) {
    volume += mesh::volume(setup.mesh, cell);
    units.origin += cell.nodes.colwise().mean() / setup.mesh.size();
  }
  const double aspect = setup.spacetime ? units.speed : 1;
  units.length = std::pow(aspect * volume / setup.mesh.size(), 1.0 / setup.dimension) *
                 to_row({1, 1 / aspect, 1}).head(setup.dimension);
  return units;
}

void scale_formulas(Setup& setup) {
  const Units& units = setup.units;
  std::vector<Formula> variables(setup.dimension + units.conserved.size());
  for (int k = 0; k < static_cast<int>(variables.size()); ++k) {
    variables[k] = k < setup.dimension
                       ? variable(k) * constant(units.length[k]) + constant(units.origin[k])
                       : variable(k) * constant(units.conserved[k - setup.dimension]);
  }
  // The p / ρ of Gas::area_source().
  variables.push_back(variable(static_cast<int>(variables.size())) *
                      constant(units.speed * units.speed));
  const auto convert = [&](std::vector<Formula>& formulas, const Row& scale) {
    for (int a = 0; a < static_cast<int>(formulas.size()); ++a)
      formulas[a] = dg::substitute(formulas[a], variables) / constant(scale[a]);
  };
  for (dg::Condition& condition : setup.model.conditions) convert(condition.data, units.primitive);
  if (!setup.model.area.empty()) setup.model.area = dg::substitute(setup.model.area, variables);
  convert(setup.model.source,
          units.conserved * (setup.projection() ? 1 : units.speed / units.length[0]));
}

}  // namespace

void scale_problem(const CaseFile& file, Setup& setup) {
  if (!setup.area.empty()) check_area(file, setup);
  std::vector<Sample> samples(1, {Row::Zero(setup.dimension), Row::Zero(1)});
  if (!setup.projection()) samples = sample_boundary_data(file, setup);
  const Units& units = setup.units = choose_units(file, setup, samples);
  mesh::rescale(setup.mesh, units.origin, units.length);
  scale_formulas(setup);
  scale_transport(setup);
  if (setup.gas() && setup.gas()->air) {
    setup.model.physics = (setup.dimension == 2 ? dg::equilibrium_air_2d : dg::equilibrium_air_3d)(
        {units.primitive[0], units.speed * units.speed});
  }
  // Each element gets the boundary state nearest to it as a first guess.
  for (mesh::Cell& cell : setup.mesh.cells) {
    const Row centre = units.position(cell.nodes.colwise().mean());
    const auto nearest = std::min_element(samples.begin(), samples.end(), [&](auto& a, auto& b) {
      return (a.position - centre).squaredNorm() < (b.position - centre).squaredNorm();
    });
    cell.field =
        setup.model.physics->from_primitive(nearest->primitive.cwiseQuotient(units.primitive));
  }
  if (!setup.model.source.empty()) check_source(file, setup);
}

}  // namespace rankine::cases
