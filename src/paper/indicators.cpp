#include "paper/indicators.hpp"

#include "dg/discretization.hpp"
#include "mesh/editing.hpp"
#include "mesh/geometry.hpp"
#include "mesh/shaping.hpp"
#include "tracking/shocks.hpp"

namespace rankine::paper {

using namespace tracking;

namespace {

/// |r|² by element, summed over each run of `group` elements.
Eigen::VectorXd constraint_squares(const dg::Model& model, const mesh::Mesh& mesh, int group) {
  const dg::Discretization discretization(model, mesh);
  const std::vector<double> rows = kernels::download(discretization.evaluate(mesh).constraint);
  const int cells = mesh.size() / group;
  return Eigen::Map<const Matrix>(rows.data(), cells, discretization.solution_size() / cells)
      .rowwise()
      .squaredNorm();
}

dg::Discretization::Parts objective_parts(const dg::Model& model, const mesh::Mesh& mesh) {
  dg::Discretization discretization(model, mesh);
  const std::vector<double> ones(mesh.size(), 1);
  discretization.set_weights(ones, ones);
  return discretization.parts(discretization.evaluate(mesh));
}

Eigen::VectorXd flux_jumps(const dg::Physics& physics, const Matrix& weight,
                           const mesh::Mesh& mesh) {
  const mesh::Neighbours neighbours = mesh::find_neighbours(mesh);
  Eigen::VectorXd sums = Eigen::VectorXd::Zero(mesh.size());
  for (int e = 0; e < mesh.size(); ++e) {
    for (int face = 0; face < mesh.faces(); ++face) {
      if (!neighbours[e][face].exists()) continue;
      const Traces traces = sample_traces(mesh, {e, face}, neighbours[e][face]);
      for (int q = 0; q < traces.normal.rows(); ++q) {
        const Row normal = traces.normal.row(q);
        const Row jump =
            physics.flux(traces.near.row(q), normal) - physics.flux(traces.far.row(q), normal);
        sums[e] += (weight * jump.transpose()).squaredNorm() / normal.norm();
      }
    }
  }
  return sums;
}

}  // namespace

const std::vector<std::string>& indicator_names() {
  static const std::vector<std::string> names = {"enriched_residual", "deviation", "p_enriched",
                                                 "h_enriched", "rankine_hugoniot"};
  return names;
}

Eigen::VectorXd indicate(Indicator indicator, const dg::Model& model,
                         const dg::DeviationObjective& objective, const mesh::Mesh& mesh) {
  mesh::Mesh richer = mesh;
  dg::Model changed = model;
  switch (indicator) {
    case Indicator::deviation:
      changed.deviation = objective;
      return objective_parts(changed, mesh).residual.array().square() / 2;
    case Indicator::p_enriched:
      mesh::set_degree(richer, mesh.degree + 1);
      return constraint_squares(model, richer, 1);
    case Indicator::h_enriched:
      mesh::refine_uniformly(richer);
      return constraint_squares(model, richer, 1 << mesh.dimension);
    case Indicator::rankine_hugoniot:
      return flux_jumps(*model.physics, objective.weight, mesh);
    default:
      return objective_parts(model, mesh).residual.array().square();
  }
}

double distortion(const dg::Model& model, const mesh::Mesh& mesh) {
  dg::Model changed = model;
  changed.deviation = {Matrix::Zero(1, model.physics->components())};
  return std::pow(mesh::mean_size(mesh), mesh.dimension) *
         objective_parts(changed, mesh).distortion.squaredNorm();
}

}  // namespace rankine::paper
