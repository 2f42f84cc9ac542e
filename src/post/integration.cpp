#include "post/integration.hpp"

#include "basis/quadrature.hpp"
#include "element/split_rule.hpp"
#include "mesh/geometry.hpp"

namespace rankine::post {
namespace {

template <int D>
basis::Quadrature split_rule(const Setup& setup, const mesh::Mesh& mesh, const mesh::Cell& cell,
                             const std::vector<dg::Formula>& levels) {
  // An absolute error has kinks, so a segment gets many points.
  const Matrix gauss = basis::gauss_table(D == 1 ? 40 : mesh.degree + mesh.order + 2);
  const auto level = [&](int k, const double* reference) {
    const Row x = mesh.geometry_basis().values(Eigen::Map<const Row>(reference, D)) * cell.nodes;
    return dg::evaluate(levels[k], setup.units.position(x));
  };
  const kernels::SplitRule<D, decltype(level)> rule{level, static_cast<int>(levels.size()),
                                                    gauss.data(), static_cast<int>(gauss.rows())};
  std::vector<double> points, weights;
  rule.apply(
      [&](const double* reference, double weight) {
        points.insert(points.end(), reference, reference + D);
        weights.push_back(weight / basis::reference_volume(D));
      },
      [](const double*, const double*, int, double) {});
  const auto size = static_cast<Eigen::Index>(weights.size());
  return {Eigen::Map<Matrix>(points.data(), size, D),
          Eigen::Map<Eigen::VectorXd>(weights.data(), size)};
}

/// Whether a level changes sign on a lattice in the cell.
bool is_cut(const Setup& setup, const Matrix& lattice, const std::vector<dg::Formula>& levels) {
  return std::any_of(levels.begin(), levels.end(), [&](const dg::Formula& level) {
    int negative = 0;
    for (const auto point : lattice.rowwise())
      negative += dg::evaluate(level, setup.units.position(point)) < 0 ? 1 : 0;
    return negative > 0 && negative < lattice.rows();
  });
}

}  // namespace

Integral integrate(const Setup& setup, const mesh::Mesh& mesh,
                   const std::function<double(const Row&, const Row&)>& f,
                   const std::vector<dg::Formula>& levels) {
  const int d = mesh.dimension;
  const basis::Quadrature& whole =
      basis::quadrature(d, d == 1 ? 79 : 2 * (mesh.degree + mesh.order) + 3);
  const Matrix to_lattice = mesh.geometry_basis().values(basis::lagrange(d, 6).nodes());
  const Matrix field = mesh.field_basis().values(whole.points),
               geometry = mesh.geometry_basis().values(whole.points);
  const double unit = basis::reference_volume(d) * setup.units.length.prod();
  Integral sum;
  const auto add = [&](const mesh::Cell& cell, const basis::Quadrature& rule, const Matrix& states,
                       const Matrix& points) {
    const Eigen::VectorXd weights =
        unit * rule.weights.cwiseProduct(mesh::determinants(mesh, cell, rule.points));
    for (int q = 0; q < weights.size(); ++q) {
      const Row x = setup.units.position(points.row(q));
      sum.volume += weights[q] * setup.sweep(x);
      sum.value += weights[q] * setup.sweep(x) * f(x, setup.primitive(states.row(q)));
    }
  };
  for (const mesh::Cell& cell : mesh.cells) {
    if (d == 3 || !is_cut(setup, to_lattice * cell.nodes, levels)) {
      add(cell, whole, field * cell.field, geometry * cell.nodes);
      continue;
    }
    const basis::Quadrature rule =
        (d == 1 ? split_rule<1> : split_rule<2>)(setup, mesh, cell, levels);
    add(cell, rule, mesh.field_basis().values(rule.points) * cell.field,
        mesh.geometry_basis().values(rule.points) * cell.nodes);
  }
  return sum;
}

}  // namespace rankine::post
