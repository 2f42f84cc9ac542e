#include "adapt/tetrahedra.hpp"

#include "basis/quadrature.hpp"
#include "mesh/geometry.hpp"
#include "mesh/shaping.hpp"
#include "profile.hpp"
#include "waves/space/curving.hpp"
#include "waves/space/metric.hpp"
#include "waves/wake.hpp"

namespace rankine::adapt {
namespace {

using namespace waves::space;

/// A size goes as this power of the square of the error's slope, and changes by at most this
/// factor.
constexpr double stretch_power = -0.25, most_change = 1.8;
constexpr double most_stretch = 40, growth = 1.5;
/// A wall turns by at most this along an edge, unless that takes under this part of the size.
constexpr double most_turn = 0.6, least_size = 0.3;
constexpr int most_rounds = 6;
constexpr Remeshing effort = {4, 0.5};

/// The square of the sizes in which all of a cell's edges have length 1.
Tensor squared_size(const Tetrahedralization& mesh, const Tetrahedron& cell) {
  Tensor sum = Tensor::Zero();
  for (const auto& [a, b] : basis::edges(3)) {
    const Point edge = mesh.at(cell[a]) - mesh.at(cell[b]);
    sum += edge * edge.transpose() / 2;
  }
  return sum;
}

/// By cell: the integral of ∇e ∇eᵀ, for the part e of the field that one degree less would lack.
std::vector<Tensor> measure_ripples(const mesh::Mesh& mesh) {
  mesh::Mesh smooth = mesh;
  mesh::set_degree(smooth, mesh.degree - 1);
  mesh::set_degree(smooth, mesh.degree);
  const basis::Quadrature& rule = basis::quadrature(3, 2 * mesh.degree - 2);
  std::array<Matrix, 3> slopes;
  for (int r = 0; r < 3; ++r)
    slopes[r] =
        rule.weights.cwiseSqrt().asDiagonal() * mesh.field_basis().derivatives(rule.points, r);
  std::vector<Tensor> ripples;
  for (int e = 0; e < mesh.size(); ++e) {
    const Matrix ripple = mesh.cells[e].field - smooth.cells[e].field;
    Matrix gradients(rule.points.rows() * ripple.cols(), 3);
    for (int r = 0; r < 3; ++r) gradients.col(r) = Matrix(slopes[r] * ripple).reshaped();
    gradients *= Tensor(mesh::affine_jacobian(mesh, mesh.cells[e])).inverse();
    ripples.emplace_back(gradients.transpose() * gradients);
  }
  return ripples;
}

void set_metric(const std::vector<Tensor>& ripples, const Eigen::ArrayXd& factors,
                Tetrahedralization& mesh) {
  std::vector<Tensor> logs, directions;
  for (int e = 0; e < mesh.cell_count(); ++e) {
    const Tensor square = squared_size(mesh, mesh.cells[e].vertex);
    const Axes axes(square);
    logs.push_back(axes.with(axes.values.max(1e-12 * axes.values[2]).log() / 2));
    directions.emplace_back(ripples[e] / ((ripples[e] * square).trace() + 1e-300));
  }
  for (Vertex& vertex : mesh.vertices) {
    Tensor log_size = Tensor::Zero(), ripple = log_size;
    double density = 0;
    const double weight = 1 / static_cast<double>(vertex.cells.size());
    for (const int e : vertex.cells) {
      log_size += weight * logs[e];
      ripple += std::pow(factors[e], -3) * directions[e];
      density += weight * std::pow(factors[e], -3);
    }
    const Axes own(log_size);
    const Tensor size = own.with(own.values.exp());
    const Axes seen(size * ripple * size);
    Axes::Values stretch = (seen.values.max(0) + 0.02 * seen.values[2] + 1e-100).pow(stretch_power);
    stretch = (stretch / std::cbrt(stretch.prod())).max(1 / most_change).min(most_change);
    stretch /= std::cbrt(density * stretch.prod());
    const Axes wanted(size * seen.with(stretch.square()) * size);
    vertex.metric =
        wanted.with(wanted.values.min(most_stretch * most_stretch * wanted.values[0]).inverse());
  }
}

void damp_wake(const dg::Model& model, const Tetrahedralization& mesh, mesh::Mesh& curved) {
  std::vector<int> groups;
  for (const mesh::Patch& patch : *curved.patches) groups.push_back(patch.group);
  const waves::Wake wake(model, groups, mesh);
  for (int e = 0; e < curved.size(); ++e) {
    Matrix places(4, 3), states(4, 5);
    for (int k = 0; k < 4; ++k) {
      places.row(k) = mesh.at(mesh.cells[e].vertex[k]);
      states.row(k) = mesh.vertices[mesh.cells[e].vertex[k]].state;
    }
    curved.cells[e].damping = wake.damping_for(places, states);
  }
}

}  // namespace

mesh::Mesh resize_tetrahedra(const dg::Model& model, const mesh::Mesh& solved,
                             const mesh::Mesh& finest, const Eigen::ArrayXd& factors,
                             const Mender& mend) {
  const kernels::Region region("remeshing");
  Tetrahedralization old(solved);
  for (Vertex& vertex : old.vertices) {
    Row sum = Row::Zero(5);
    for (const int e : vertex.cells) sum += mesh::mean_field(solved, solved.cells[e]);
    vertex.state = model.physics->to_primitive(sum / vertex.cells.size());
  }
  set_metric(measure_ripples(finest), factors, old);
  const auto make = [&](double scale) {
    Tetrahedralization mesh = old;
    for (Vertex& vertex : mesh.vertices) vertex.metric *= scale;
    for (int patch = 0; patch < mesh.patch_count(); ++patch)
      follow_surface(patch, most_turn, least_size, mesh);
    remeshing::grade(growth, mesh);
    mesh.remesh(Background(mesh), effort);
    return mesh;
  };
  const double wanted = factors.pow(-3).sum();
  Tetrahedralization mesh =
      make(std::clamp(std::pow(wanted / make(1).cell_count(), 0.8), 0.4, 2.5));
  mesh.split_ears();
  mesh::Mesh curved = make_curved_mesh(solved, mesh);
  for (int round = 0; round < most_rounds && shorten_bulging_edges(curved, mend, mesh, mesh);
       ++round) {
    mesh.remesh(Background(mesh), {2, effort.good});
    mesh.split_ears();
    curved = make_curved_mesh(solved, mesh);
  }
  damp_wake(model, mesh, curved);
  return curved;
}

}  // namespace rankine::adapt
