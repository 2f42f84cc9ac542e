#include "dg/tables.hpp"

#include <algorithm>

#include "basis/lagrange.hpp"
#include "basis/quadrature.hpp"

namespace rankine::dg {
namespace {

using kernels::Array;

Array<double**> upload_matrix(const std::string& name, const Matrix& matrix) {
  return kernels::upload<double**>("rankine::table::" + name, matrix.data(), matrix.rows(),
                                   matrix.cols());
}

/// (row, column, matrix) from matrices of one size.
Array<double***> interleave(const std::string& name, const std::vector<Matrix>& matrices) {
  const Matrix& first = matrices[0];
  std::vector<double> data;
  for (Eigen::Index k = 0; k < first.size(); ++k) {
    for (const Matrix& matrix : matrices) data.push_back(matrix.data()[k]);
  }
  return kernels::upload<double***>("rankine::table::" + name, data.data(), first.rows(),
                                    first.cols(), matrices.size());
}

std::vector<Matrix> gradients(const basis::Lagrange& basis, const Matrix& points) {
  std::vector<Matrix> result(basis.dimension());
  for (int r = 0; r < basis.dimension(); ++r) result[r] = basis.derivatives(points, r);
  return result;
}

/// The element's node for each face node, and the inverse.
std::pair<Array<int**>, Array<int**>> face_node_tables(const basis::Lagrange& basis) {
  const size_t faces = basis.dimension() + 1, size = basis.size();
  std::vector<int> forward, inverse(faces * size, -1);
  for (size_t face = 0; face < faces; ++face) {
    int position = 0;
    for (const int node : basis.face_nodes(static_cast<int>(face))) {
      forward.push_back(node);
      inverse[face * size + node] = position++;
    }
  }
  const std::string label = "rankine::table::face_nodes";
  return {kernels::upload<int**>(label, forward.data(), faces, forward.size() / faces),
          kernels::upload<int**>(label, inverse.data(), faces, size)};
}

void tabulate_volume(int d, int degree, int order, const basis::Quadrature& rule,
                     kernels::Tables& tables) {
  const basis::Lagrange& test = basis::lagrange(d, degree + 1);
  const Matrix& modes = basis::orthonormal_modes(d, degree + 1);
  const Matrix solution = basis::lagrange(d, degree).values(rule.points);
  const auto weights = rule.weights.asDiagonal();
  tables.solution = upload_matrix("solution", solution);
  tables.geometry_gradient =
      interleave("geometry_gradient", gradients(basis::lagrange(d, order), rule.points));
  std::vector<Matrix> test_gradient = gradients(test, rule.points);
  for (Matrix& axis : test_gradient) {
    axis = Matrix(basis::reference_volume(d) * (weights * axis * modes).transpose());
  }
  tables.test_gradient = interleave("test_gradient", test_gradient);
  tables.mass =
      upload_matrix("mass", (test.values(rule.points) * modes).transpose() * weights * solution);
}

void tabulate_faces(int d, int degree, int order, const basis::Quadrature& rule,
                    kernels::Tables& tables) {
  tables.face_solution =
      upload_matrix("face_solution", basis::lagrange(d - 1, degree).values(rule.points));
  std::vector<Matrix> geometry = gradients(basis::lagrange(d - 1, order), rule.points);
  geometry.push_back(basis::lagrange(d - 1, order).values(rule.points));
  tables.face_geometry = interleave("face_geometry", geometry);

  const Matrix& modes = basis::orthonormal_modes(d, degree + 1);
  std::vector<double> test;
  for (int face = 0; face <= d; ++face) {
    const Matrix values =
        basis::lagrange(d, degree + 1).values(basis::points_on_face(d, face, rule.points));
    const Matrix weighted =
        basis::reference_volume(d - 1) * (rule.weights.asDiagonal() * values * modes).transpose();
    test.insert(test.end(), weighted.data(), weighted.data() + weighted.size());
  }
  tables.face_test = kernels::upload<double***>("rankine::table::face_test", test.data(), d + 1,
                                                modes.cols(), rule.weights.size());
  std::tie(tables.face_solution_node, tables.solution_face_node) =
      face_node_tables(basis::lagrange(d, degree));
  std::tie(tables.face_geometry_node, tables.geometry_face_node) =
      face_node_tables(basis::lagrange(d, order));
}

kernels::Lattice upload_lattice(int dimension, int degree) {
  const std::vector<basis::LatticeIndex>& indices = basis::lagrange(dimension, degree).indices();
  return {degree, kernels::upload<int**>("rankine::table::lattice", indices[0].data(),
                                         indices.size(), indices[0].size())};
}

}  // namespace

void tabulate(int dimension, int components, int degree, int order, kernels::Elements& elements) {
  const int d = dimension;
  // Exact for a quadratic flux, and for the mass matrix.
  const int determinant_degree = d * (order - 1), metric = (d - 1) * (order - 1);
  const basis::Quadrature& inside =
      basis::quadrature(d, std::max(3 * degree + metric, 2 * degree + 1));
  const basis::Quadrature& around = basis::quadrature(d - 1, 3 * degree + metric + 2);
  elements.shape = {d,
                    components,
                    basis::lagrange(d, degree).size(),
                    basis::lagrange(d - 1, degree).size(),
                    basis::lagrange(d, order).size(),
                    basis::lagrange(d - 1, order).size(),
                    basis::lagrange(d, degree + 1).size(),
                    static_cast<int>(inside.weights.size()),
                    static_cast<int>(around.weights.size()),
                    basis::lagrange(d, determinant_degree).size()};

  kernels::Tables& tables = elements.tables;
  tabulate_volume(d, degree, order, inside, tables);
  tabulate_faces(d, degree, order, around, tables);

  tables.solution_bounds = upload_matrix("solution_bounds", basis::bernstein_bounds(d, degree));
  tables.determinant_bounds =
      upload_matrix("determinant_bounds", basis::bernstein_bounds(d, determinant_degree));
  tables.determinant_gradient = interleave(
      "determinant_gradient",
      gradients(basis::lagrange(d, order), basis::lagrange(d, determinant_degree).nodes()));
}

kernels::Source tabulate_source(const Model& model, int degree, int order) {
  const int d = model.physics->dimension();
  // A rich rule on a segment costs little, and the derivative of a split rule is only as good as
  // it.
  const int points =
      model.source_points > 0 ? model.source_points : degree + order + (d == 1 ? 7 : 1);
  return {upload_formulas(model.source),
          upload_formulas(level_functions(model.source, d)),
          upload_lattice(d, degree),
          upload_lattice(d, order),
          upload_lattice(d, degree + 1),
          upload_matrix("modes", basis::orthonormal_modes(d, degree + 1)),
          upload_matrix("gauss", basis::gauss_table(points))};
}

kernels::Deviation tabulate_deviation(int dimension, int degree, int order, const Matrix& weight) {
  const basis::Quadrature& rule =
      basis::quadrature(dimension, 2 * (degree > 0 ? degree : order) + dimension * (order - 1));
  const Eigen::VectorXd weights = basis::reference_volume(dimension) * rule.weights;
  const basis::Lagrange& geometry = basis::lagrange(dimension, order);
  return {upload_matrix("deviation_weight", weight),
          kernels::upload<double*>("rankine::table::weights", weights.data(), weights.size()),
          upload_matrix("solution", basis::lagrange(dimension, degree).values(rule.points)),
          upload_matrix("geometry", geometry.values(rule.points)),
          interleave("geometry_gradient", gradients(geometry, rule.points))};
}

kernels::Formulas upload_formulas(const std::vector<Formula>& formulas) {
  std::vector<int> begin = {0};
  Formula code;
  for (const Formula& formula : formulas) {
    code.insert(code.end(), formula.begin(), formula.end());
    begin.push_back(static_cast<int>(code.size()));
  }
  return {kernels::upload("rankine::dg::code_begin", begin),
          kernels::upload("rankine::dg::code", code)};
}

kernels::SparseMatrix upload_sparse(const mesh::SparseRows& matrix) {
  const std::string label = "rankine::dg::sparse";
  return {kernels::upload<int*>(label, matrix.outerIndexPtr(), matrix.rows() + 1),
          kernels::upload<int*>(label, matrix.innerIndexPtr(), matrix.nonZeros()),
          kernels::upload<double*>(label, matrix.valuePtr(), matrix.nonZeros())};
}

}  // namespace rankine::dg
