#include "io/setup.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <cmath>

#include "dg/laws.hpp"
#include "io/boundary_setup.hpp"
#include "io/text.hpp"
#include "mesh/editing.hpp"
#include "mesh/geometry.hpp"
#include "mesh/shaping.hpp"
#include "rankine/error.hpp"

namespace rankine::io {
namespace {

using kernels::Operation;

Row to_row(const std::vector<double>& values) {
  return Eigen::Map<const Row>(values.data(), static_cast<Eigen::Index>(values.size()));
}

Freestream read_freestream(const CaseFile& file, double gamma) {
  const double density = file["freestream.density"].number;
  const double pressure = file["freestream.pressure"].number;
  const double mach = file["freestream.mach"].number;
  const double speed = mach * std::sqrt(gamma * pressure / density);
  const double angle = file["freestream.angle"].number * M_PI / 180;
  return {mach, to_row({density, speed * std::cos(angle), speed * std::sin(angle), pressure})};
}

void read_physics(const CaseFile& file, const std::shared_ptr<const kernels::LawKernels>& custom,
                  Setup& setup) {
  setup.equations = file["physics.equations"].text;
  setup.spacetime = file["physics.spacetime"].number != 0;
  const std::string because = "the equations are " + setup.equations;
  if (!setup.gas()) file.forbid("physics.gamma", because);
  if (setup.equations != "advection") file.forbid("physics.velocity", because);
  if (!setup.gas() || setup.spacetime) file.forbid("freestream", "only steady euler has one");
  if (!setup.spacetime) file.forbid("output.times", "the problem is steady");

  if (setup.gas()) {
    setup.gamma = file["physics.gamma"].number;
    setup.model.physics =
        setup.spacetime ? dg::space_time_euler(setup.gamma) : dg::euler_2d(setup.gamma);
    for (const char* key : {"mach", "angle", "density", "pressure"}) {
      if (!file[std::string("freestream.") + key].given) continue;
      file.require("freestream.mach");
      setup.freestream = read_freestream(file, setup.gamma);
    }
  } else if (setup.equations == "custom") {
    if (!custom)
      file["physics.equations"].reject(
          "is \"custom\", which only a program that uses the library can supply");
    setup.model.physics = std::make_shared<dg::Physics>(custom);
  } else if (setup.equations == "burgers") {
    if (!setup.spacetime) file["physics.spacetime"].reject("must be true for burgers");
    setup.model.physics = dg::space_time_burgers();
  } else {
    if (setup.spacetime)
      file.forbid("physics.spacetime", "give advection the velocity [a, 1] instead");
    const Value velocity = file.require("physics.velocity");
    const Row direction = to_row(velocity.lists[0]);
    if (direction.size() != 2 || direction.isZero(0))
      velocity.reject("needs 2 components, not both zero");
    setup.model.physics = dg::advection_2d(direction.normalized());
  }
}

void read_settings(const CaseFile& file, tracking::Settings& settings) {
  const Value order = file["discretization.geometry_degree"];
  settings.degree = file["discretization.degree"].integer();
  settings.order = order.given ? order.integer() : std::max(2, settings.degree);
  settings.levels = file["mesh.refine"].integer();
  settings.tracking = file["tracking.enabled"].number != 0;
  settings.max_iterations = file["solver.max_iterations"].integer();
  settings.adaptation = file["adaptation.enabled"].number != 0;
  if (!settings.adaptation) file.forbid("adaptation.tolerance", "adaptation is not enabled");
  settings.tolerance = file["adaptation.tolerance"].number;
  if (file["solver.linear"].text == "direct") settings.linear_method = linear::Method::direct;
}

/// Runs a step of reading the mesh, and puts the file's name before any complaint.
template <class Step>
auto about_file(const std::filesystem::path& path, const Step& step) {
  try {
    return step();
  } catch (const InputError& error) {
    throw InputError(path.string() + ": " + error.what());
  }
}

/// The most triangles that fit in this machine's memory.
double capacity(const Setup& setup) {
  const double block =
      setup.model.physics->components() * basis::lagrange(2, setup.settings.degree).size();
  const double memory = double(sysconf(_SC_PHYS_PAGES)) * double(sysconf(_SC_PAGE_SIZE));
  double cells = 1000;
  for (int k = 0; k < 5; ++k) {
    // Element blocks, the factors with their fill (which grows as log n), and the Krylov basis.
    cells = memory / (8 * (block * block * (8 + 4 * std::log2(cells)) + 300 * block + 2000));
  }
  return cells;
}

/// Refuses a job that cannot fit in memory. Returns its number of triangles.
double check_size(const CaseFile& file, const Setup& setup, int unrefined) {
  const double cells = unrefined * std::pow(4.0, file["mesh.refine"].number);
  if (cells <= capacity(setup)) return cells;
  throw InputError(
      fmt::format("{}: {:.0f} triangles at degree {} would not fit in this machine's memory, which "
                  "holds about {:.0f}. Lower mesh.refine, mesh.elements or discretization.degree",
                  file.path().string(), cells, setup.settings.degree, capacity(setup)));
}

mesh::RawMesh read_mesh(const CaseFile& file, Setup& setup, const Notice& notice) {
  const Value name = file.require("mesh.file");
  const std::filesystem::path path = file.path().parent_path() / name.text;
  std::error_code ignored;
  if (!std::filesystem::exists(path, ignored)) {
    name.reject(fmt::format("is '{}', which does not exist. Paths are relative to the case file",
                            path.string()));
  }
  setup.inputs = {file.path(), path};
  if (!is_geometry_script(path)) {
    for (const char* key : {"mesh.size_factor", "mesh.elements", "mesh.algorithm"}) {
      // A factor of 1 asks for nothing, so that one case can serve a .geo and its .msh.
      if (file[key].number != 1) file.forbid(key, "only a .geo can be meshed anew");
    }
  }
  if (file["mesh.elements"].given && file["mesh.size_factor"].number != 1) {
    file.forbid("mesh.size_factor", "mesh.elements sets the size");
  }
  const MeshingOptions options{file["mesh.size_factor"].number, file["mesh.elements"].integer(),
                               file["mesh.algorithm"].text, capacity(setup)};
  check_size(file, setup, options.elements);
  mesh::RawMesh raw = about_file(path, [&] { return read_gmsh(path, options, notice); });
  setup.mesh_source =
      fmt::format("{}, refine = {}",
                  is_geometry_script(path)
                      ? fmt::format("size_factor = {}, elements = {}, algorithm = '{}'",
                                    options.size_factor, options.elements, options.algorithm)
                      : fmt::format("{} triangles", raw.mesh.size()),
                  file["mesh.refine"].integer());
  return raw;
}

/// A boundary face's midpoint and the outside state there, in the user's units.
struct BoundarySample {
  Row position, primitive;
};

std::vector<BoundarySample> sample_boundary_data(const CaseFile& file, const Setup& setup) {
  std::vector<BoundarySample> samples;
  for (int e = 0; e < setup.mesh.size(); ++e) {
    for (int face = 0; face < setup.mesh.faces(); ++face) {
      const int patch = setup.mesh.cells[e].patch[face];
      if (patch == mesh::interior) continue;
      const int group = setup.mesh.patch(patch).group;
      const kernels::BoundaryKind kind = setup.model.conditions[group].kind;
      if (kind != kernels::BoundaryKind::farfield && kind != kernels::BoundaryKind::inflow)
        continue;
      const Row position = mesh::sample_face(setup.mesh, {e, face}, 1).position;
      const Row state = dg::evaluate(setup.model.conditions[group].data, position);
      if (!state.allFinite() || (setup.gas() && !(state[0] > 0 && state[state.size() - 1] > 0))) {
        throw InputError(
            fmt::format("{}: the boundary '{}' has the state {} at {}, which is not physical",
                        file.path().string(), setup.groups[group].label(),
                        mesh::describe_point(state), mesh::describe_point(position)));
      }
      samples.push_back({position, state});
    }
  }
  if (samples.empty()) {
    throw InputError(file.path().string() +
                     ": no boundary brings a state in. Make one \"farfield\"");
  }
  return samples;
}

/// Scales under which the law keeps its form, the boundary data are of order 1, and the mean
/// element has size 1. The solver's weights and tolerances then hold in any units.
Units choose_units(const Setup& setup, const std::vector<BoundarySample>& samples) {
  double amplitude = 0, speed = 0, volume = 0;
  for (const BoundarySample& sample : samples) {
    const Row& w = sample.primitive;
    amplitude = std::max(amplitude, std::abs(w[0]));
    if (!setup.gas()) continue;
    const double sound_squared = setup.gamma * w[w.size() - 1] / w[0];
    speed = std::max(speed, std::sqrt(w.segment(1, w.size() - 2).squaredNorm() + sound_squared));
  }
  if (amplitude == 0) amplitude = 1;
  Units units;
  units.primitive = Row::Constant(setup.model.physics->components(), speed);
  units.primitive.tail(1)[0] = amplitude * speed * speed;
  units.primitive[0] = amplitude;
  if (!setup.gas()) speed = amplitude;
  if (setup.equations == "custom") {  // Nothing is known of how it scales.
    units.primitive.setOnes();
    speed = 1;
  }

  units.origin = Row::Zero(2);
  for (const mesh::Cell& cell : setup.mesh.cells) {
    volume += mesh::volume(setup.mesh, cell);
    units.origin += cell.nodes.colwise().mean() / setup.mesh.size();
  }
  const double aspect = setup.spacetime ? speed : 1;
  units.length = std::sqrt(aspect * volume / setup.mesh.size()) * to_row({1, 1 / aspect});
  return units;
}

/// The formula as a function of the solver's coordinates, divided by `scale`.
kernels::Formula in_solver_units(const kernels::Formula& formula, const Units& units,
                                 double scale) {
  if (formula.size() == 1 && formula[0].operation == Operation::constant) {
    return {{Operation::constant, formula[0].argument / scale}};
  }
  kernels::Formula code;
  for (const kernels::Instruction& step : formula) {
    code.push_back(step);
    if (step.operation != Operation::coordinate) continue;
    const int axis = static_cast<int>(step.argument);
    code.insert(code.end(), {{Operation::constant, units.length[axis]},
                             {Operation::multiply},
                             {Operation::constant, units.origin[axis]},
                             {Operation::add}});
  }
  code.insert(code.end(), {{Operation::constant, scale}, {Operation::divide}});
  return code;
}

/// Scales the problem, and gives each element the boundary state nearest to it as a first guess.
void scale_and_guess(const std::vector<BoundarySample>& samples, Setup& setup) {
  const Units& units = setup.units;
  mesh::rescale(setup.mesh, units.origin, units.length);
  for (dg::Condition& condition : setup.model.conditions) {
    for (int a = 0; a < static_cast<int>(condition.data.size()); ++a) {
      condition.data[a] = in_solver_units(condition.data[a], units, units.primitive[a]);
    }
  }
  for (mesh::Cell& cell : setup.mesh.cells) {
    const Row centre = units.position(cell.nodes.colwise().mean());
    const auto nearest = std::min_element(samples.begin(), samples.end(), [&](auto& a, auto& b) {
      return (a.position - centre).squaredNorm() < (b.position - centre).squaredNorm();
    });
    cell.field =
        setup.model.physics->from_primitive(nearest->primitive.cwiseQuotient(units.primitive));
  }
}

void read_samples(const CaseFile& file, Setup& setup) {
  const Value probes = file["output.probes"], times = file["output.times"];
  mesh::Mesh curved = setup.mesh;
  mesh::set_order(curved, std::max(4, curved.order));
  for (const std::vector<double>& point : probes.lists) {
    if (point.size() != 2) probes.reject("needs 2 coordinates for each point");
    setup.probes.push_back(to_row(point));
    if (!contains(setup.units, curved, to_row(point))) {
      probes.reject("has the point " + mesh::describe_point(to_row(point)) +
                    ", which is outside the mesh");
    }
  }
  setup.times = times.lists[0];
  double first = HUGE_VAL, last = -HUGE_VAL;
  for (const mesh::Cell& cell : setup.mesh.cells) {
    first = std::min(first, cell.nodes.col(1).minCoeff());
    last = std::max(last, cell.nodes.col(1).maxCoeff());
  }
  for (const double time : setup.times) {
    const double t = setup.units.solver_position(to_row({0, time}))[1];
    if (t < first - 1e-9 || t > last + 1e-9)
      times.reject(fmt::format("has {}, which is outside the mesh", time));
  }
}

}  // namespace

double Setup::mach(const Row& primitive) const {
  const Eigen::Index last = primitive.size() - 1;
  return primitive.segment(1, last - 1).norm() /
         std::sqrt(gamma * std::abs(primitive[last]) / primitive[0]);
}

bool contains(const Units& units, const mesh::Mesh& mesh, const Row& point) {
  const mesh::Location found = mesh::locate(mesh, units.solver_position(point));
  return found.cell >= 0 && found.distance <= 0.05 * mesh::target_size(mesh.cells[found.cell]);
}

Setup make_setup(const CaseFile& file, const Notice& notice,
                 const std::shared_ptr<const kernels::LawKernels>& custom) {
  Setup setup;
  read_physics(file, custom, setup);
  read_settings(file, setup.settings);
  setup.settings.spacetime = setup.spacetime;
  setup.exact = read_state(file, setup, "exact");
  const mesh::RawMesh raw = read_mesh(file, setup, notice);
  read_conditions(file, raw, setup);
  std::vector<bool> usable;
  for (const std::string& name : setup.condition_names) usable.push_back(!name.empty());
  setup.mesh = about_file(file.path(), [&] { return mesh::assemble(raw, usable); });
  const double cells = check_size(file, setup, setup.mesh.size());
  if (cells > 3000) {
    notice(
        fmt::format("hint: {:.0f} triangles will take long, and tracking needs only a few hundred. "
                    "With a .geo, try --set mesh.elements=300",
                    cells));
  }
  // A round of refinement may quadruple the mesh.
  setup.settings.most_elements = static_cast<int>(std::min(1e4, capacity(setup) / 4));

  const std::vector<BoundarySample> samples = sample_boundary_data(file, setup);
  setup.units = choose_units(setup, samples);
  scale_and_guess(samples, setup);
  read_samples(file, setup);
  return setup;
}

}  // namespace rankine::io
