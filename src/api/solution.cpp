// Solution of rankine/rankine.hpp.
#include <fmt/format.h>

#include "api/solution_state.hpp"
#include "formats/picture.hpp"
#include "formats/report.hpp"
#include "formats/summary.hpp"
#include "mesh/geometry.hpp"
#include "post/fields.hpp"
#include "post/sampling.hpp"
#include "tracking/shocks.hpp"

namespace rankine {
namespace {

std::vector<double> to_vector(const Row& row) { return {row.begin(), row.end()}; }

void append(const Row& row, Array<double>& array) {
  array.columns = row.size();
  array.values.insert(array.values.end(), row.begin(), row.end());
}

/// Samples with no rows yet.
Samples begin_samples(const post::Setup& setup) {
  Samples samples;
  samples.points.columns = setup.dimension;
  for (const post::Field& field : post::list_fields(setup))
    samples.values[field.name].columns = field.size;
  return samples;
}

void add_point(const post::Setup& setup, const Row& position, const Row& primitive,
               Samples& samples) {
  append(position, samples.points);
  const Row values = post::field_values(setup, primitive);
  for (const post::Field& field : post::list_fields(setup))
    append(values.segment(field.first, field.size), samples.values[field.name]);
}

/// A lattice that is fine enough for the mesh's degrees, with its simplices.
class Lattice {
 public:
  Lattice(const mesh::Mesh& mesh, int dimension)
      : basis_(basis::lagrange(dimension, steps_for(mesh))),
        simplices_(dimension == 0 ? post::Simplices{{0}} : post::subdivide(basis_)) {}

  static int steps_for(const mesh::Mesh& mesh) {
    const int highest = std::max(mesh.degree, mesh.order);
    return highest > 4 ? 8 : highest > 1 && mesh.dimension < 3 ? 4 : 2;
  }
  const basis::Lagrange& basis() const { return basis_; }

  /// For points that are whole lattices.
  void connect(Samples& samples) const {
    samples.cells.columns = simplices_[0].size();
    for (int first = 0; first < static_cast<int>(samples.points.rows()); first += basis_.size()) {
      for (const std::vector<int>& simplex : simplices_) {
        for (const int node : simplex) samples.cells.values.push_back(first + node);
      }
    }
  }

 private:
  const basis::Lagrange& basis_;
  post::Simplices simplices_;
};

Row sample_inside(const post::Setup& setup, const mesh::Mesh& mesh, const Row& x) {
  if (x.size() != mesh.dimension || !x.allFinite() || !post::contains(setup.units, mesh, x))
    throw InputError("the point " + mesh::describe_point(x) + " is outside the mesh");
  return post::sample(setup, mesh, x);
}

}  // namespace

Solution::Solution(std::shared_ptr<const State> state) : state_(std::move(state)) {}

bool Solution::converged() const { return state_->outcome.result.converged; }
const std::string& Solution::failure() const { return state_->outcome.result.failure; }
std::string Solution::summary() const {
  return formats::summary_json(state_->setup, state_->outcome);
}
std::string Solution::report() const {
  return formats::report_html(state_->setup, state_->outcome);
}

std::string Solution::picture() const {
  return formats::solution_svg(state_->setup, state_->outcome.result.mesh, state_->outcome.shock);
}

std::vector<double> Solution::sample(const std::vector<double>& point) const {
  const Row x = Eigen::Map<const Row>(point.data(), static_cast<Eigen::Index>(point.size()));
  return to_vector(sample_inside(state_->setup, state_->outcome.result.mesh, x));
}

Samples Solution::probe(const Array<double>& points) const {
  const post::Setup& setup = state_->setup;
  if (static_cast<int>(points.columns) != setup.dimension ||
      points.values.size() % points.columns != 0)
    throw InputError(fmt::format("each point needs {} coordinates", setup.dimension));
  Samples samples = begin_samples(setup);
  for (size_t k = 0; k < points.rows(); ++k) {
    const Row x = Eigen::Map<const Row>(&points(k), setup.dimension);
    add_point(setup, x, sample_inside(setup, state_->outcome.result.mesh, x), samples);
  }
  return samples;
}

Samples Solution::fields() const {
  const post::Setup& setup = state_->setup;
  const mesh::Mesh& mesh = state_->outcome.result.mesh;
  const Lattice lattice(mesh, mesh.dimension);
  const Matrix geometry = mesh.geometry_basis().values(lattice.basis().nodes()),
               field = mesh.field_basis().values(lattice.basis().nodes());
  Samples samples = begin_samples(setup);
  for (const mesh::Cell& cell : mesh.cells) {
    const Matrix x = geometry * cell.nodes, states = field * cell.field;
    for (int n = 0; n < x.rows(); ++n)
      add_point(setup, setup.units.position(x.row(n)), setup.primitive(states.row(n)), samples);
  }
  lattice.connect(samples);
  return samples;
}

std::map<std::string, Samples> Solution::walls() const {
  const post::Setup& setup = state_->setup;
  const mesh::Mesh& mesh = state_->outcome.result.mesh;
  std::map<std::string, Samples> walls;
  if (mesh.dimension == 1) return walls;
  for (const post::SurfacePoint& point :
       post::sample_walls(setup, mesh, Lattice::steps_for(mesh) + 1)) {
    Samples& wall = walls[setup.groups[point.group].label()];
    add_point(setup, point.position, point.primitive, wall);
    if (setup.freestream)
      wall.values["pressure_coefficient"].values.push_back(
          setup.freestream->pressure_coefficient(setup.gas()->pressure(point.primitive)));
  }
  for (auto& [name, wall] : walls) Lattice(mesh, mesh.dimension - 1).connect(wall);
  return walls;
}

Samples Solution::shocks() const {
  const post::Setup& setup = state_->setup;
  const mesh::Mesh& mesh = state_->outcome.result.mesh;
  const Lattice lattice(mesh, mesh.dimension - 1);
  const Matrix geometry =
      basis::lagrange(mesh.dimension - 1, mesh.order).values(lattice.basis().nodes());
  const mesh::Neighbours neighbours = mesh::find_neighbours(mesh);
  Samples samples;
  samples.points.columns = mesh.dimension;
  std::vector<double>& strengths = samples.values["strength"].values;
  for (const mesh::Side side : state_->outcome.shock) {
    const Matrix x = geometry * mesh::face_nodes(mesh, mesh.cells[side.cell], side.face);
    for (const auto point : x.rowwise()) append(setup.units.position(point), samples.points);
    strengths.resize(samples.points.rows(), tracking::measure_jump(*setup.model.physics, mesh, side,
                                                                   neighbours[side.cell][side.face])
                                                .strength);
  }
  lattice.connect(samples);
  return samples;
}

std::map<std::string, Force> Solution::forces() const {
  const post::Measures& measures = state_->outcome.measures;
  std::map<std::string, Force> forces;
  for (const auto& [wall, load] : measures.loads) forces[wall].value = to_vector(load.force);
  for (const auto& [wall, bar] : measures.load_errors)
    forces[wall].uncertainty = to_vector(bar.force);
  return forces;
}

std::map<std::string, double> Solution::coefficients() const {
  std::map<std::string, double> values;
  for (const post::Figure& figure : state_->outcome.measures.coefficients)
    values[figure.name] = figure.value;
  return values;
}

}  // namespace rankine
