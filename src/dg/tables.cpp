#include "dg/tables.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <tuple>

#include "basis/lagrange.hpp"
#include "basis/quadrature.hpp"
#include "basis/square.hpp"
#include "dg/air_table.hpp"
#include "pack.hpp"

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

/// An array of the given extents, whose entries a function of the indices gives.
template <class Shape, size_t Rank, class Entry>
Array<Shape> fill(const std::string& name, const std::array<int, Rank>& extents,
                  const Entry& entry) {
  std::vector<typename Array<Shape>::value_type> data(
      std::accumulate(extents.begin(), extents.end(), size_t{1}, std::multiplies<>()));
  std::array<int, Rank> index{};
  for (auto& value : data) {
    value = std::apply(entry, index);
    for (size_t k = Rank; k-- > 0;) {
      if (++index[k] < extents[k]) break;
      index[k] = 0;
    }
  }
  return std::apply(
      [&](auto... size) {
        return kernels::upload<Shape>("rankine::table::" + name, data.data(), size...);
      },
      extents);
}

/// An entry of a matrix whose rows go on as copies of the last.
double padded_entry(const Matrix& matrix, int row, int column) {
  return matrix(std::min<Eigen::Index>(row, matrix.rows() - 1), column);
}

void tabulate_volume(const kernels::Shape& shape, int degree, int order,
                     const basis::Quadrature& rule, kernels::Tables& tables) {
  const int d = shape.dimension, points = shape.points, stride = kernels::padded(points);
  const basis::Lagrange& test = basis::lagrange(d, degree + 1);
  const Matrix& modes = basis::orthonormal_modes(d, degree + 1);
  const Matrix solution = basis::lagrange(d, degree).values(rule.points);
  const std::vector<Matrix> geometry = gradients(basis::lagrange(d, order), rule.points);
  const auto weights = rule.weights.asDiagonal();
  std::vector<Matrix> slope = gradients(test, rule.points);  // (mode, point)
  for (Matrix& axis : slope)
    axis = Matrix(basis::reference_volume(d) * (weights * axis * modes).transpose());

  tables.solution = fill<double**>("solution", std::array{shape.solution_nodes, stride},
                                   [&](int j, int q) { return padded_entry(solution, q, j); });
  tables.geometry_gradient =
      fill<double***>("geometry_gradient", std::array{shape.geometry_nodes, d, stride},
                      [&](int j, int r, int q) { return padded_entry(geometry[r], q, j); });
  tables.test_gradient =
      fill<double***>("test_gradient", std::array{d, points, kernels::padded(shape.test_modes)},
                      [&](int r, int q, int i) { return padded_entry(slope[r], i, q); });
  tables.mode_gradient = interleave("mode_gradient", slope);
  const int pairs = d * (d - 1) / 2;
  tables.mode_turn = fill<double***>(
      "mode_turn", std::array{shape.test_modes, shape.geometry_nodes, points * pairs},
      [&](int i, int j, int k) {
        const int q = k / pairs, r = k % pairs / 2, s = k % pairs + 1 - r;
        return slope[s](i, q) * geometry[r](q, j) - slope[r](i, q) * geometry[s](q, j);
      });
  tables.mass =
      upload_matrix("mass", (test.values(rule.points) * modes).transpose() * weights * solution);
}

void tabulate_faces(const kernels::Shape& shape, int degree, int order,
                    const basis::Quadrature& rule, kernels::Tables& tables) {
  const int d = shape.dimension, points = shape.face_points, stride = kernels::padded(points);
  const int own = shape.face_solution_nodes, nodes = shape.face_geometry_nodes;
  const Matrix solution = basis::lagrange(d - 1, degree).values(rule.points);
  std::vector<Matrix> geometry = gradients(basis::lagrange(d - 1, order), rule.points), test(d + 1);
  geometry.push_back(basis::lagrange(d - 1, order).values(rule.points));
  for (int face = 0; face <= d; ++face) {
    const Matrix values =
        basis::lagrange(d, degree + 1).values(basis::points_on_face(d, face, rule.points));
    test[face] =
        basis::reference_volume(d - 1) *
        (rule.weights.asDiagonal() * values * basis::orthonormal_modes(d, degree + 1)).transpose();
  }

  tables.face_solution = fill<double**>("face_solution", std::array{own, stride},
                                        [&](int j, int q) { return padded_entry(solution, q, j); });
  tables.face_geometry =
      fill<double***>("face_geometry", std::array{nodes, d, stride},
                      [&](int j, int s, int q) { return padded_entry(geometry[s], q, j); });
  tables.face_test = fill<double**>(
      "face_test", std::array{shape.all_face_points(), kernels::padded(shape.test_modes)},
      [&](int k, int i) { return padded_entry(test[k / points], i, k % points); });
  tables.mode_on_face = fill<double****>(
      "mode_on_face", std::array{shape.test_modes, d + 1, own + d * nodes, points},
      [&](int i, int face, int j, int q) {
        return test[face](i, q) *
               (j < own ? solution(q, j) : geometry[(j - own) / nodes](q, (j - own) % nodes));
      });
  tables.face_solution_node =
      fill<int**>("face_nodes", std::array{d + 1, own},
                  [&](int face, int j) { return basis::lagrange(d, degree).face_nodes(face)[j]; });
  tables.face_geometry_node =
      fill<int**>("face_nodes", std::array{d + 1, nodes},
                  [&](int face, int j) { return basis::lagrange(d, order).face_nodes(face)[j]; });
}

/// By dimension and degrees. It is emptied as Kokkos ends, which may be after the static objects.
std::map<std::array<int, 3>, kernels::Tables>& known_tables() {
  static auto& tables = *new std::map<std::array<int, 3>, kernels::Tables>();
  if (tables.empty()) Kokkos::push_finalize_hook([] { tables.clear(); });
  return tables;
}

kernels::Lattice upload_lattice(int dimension, int degree) {
  const std::vector<basis::LatticeIndex>& indices = basis::lagrange(dimension, degree).indices();
  return {degree, kernels::upload<int**>("rankine::table::lattice", indices[0].data(),
                                         indices.size(), indices[0].size())};
}

}  // namespace

void tabulate(int dimension, int components, int degree, int order, kernels::Elements& elements) {
  const int d = dimension;
  // Exact for the mass matrix and for a quadratic flux; on tetrahedra, for a flux of degree p + 1.
  const int determinant_degree = d * (order - 1), metric = (d - 1) * (order - 1);
  const int flux = d == 3 ? degree + 1 : 2 * degree;
  const basis::Quadrature& inside =
      basis::quadrature(d, std::max(degree + flux + metric, 2 * degree + 1));
  const basis::Quadrature& around = d == 3
                                        ? basis::symmetric_triangle_rule(degree + 1 + flux + metric)
                                        : basis::quadrature(d - 1, degree + flux + metric + 2);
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

  const auto [known, fresh] = known_tables().try_emplace({d, degree, order});
  kernels::Tables& tables = elements.tables = known->second;
  if (!fresh) return;
  tabulate_volume(elements.shape, degree, order, inside, tables);
  tabulate_faces(elements.shape, degree, order, around, tables);

  const basis::Lagrange &field = basis::lagrange(d, degree), &map = basis::lagrange(d, order);
  tables.nodal_geometry = upload_matrix("nodal_geometry", map.values(field.nodes()));
  tables.nodal_geometry_gradient =
      interleave("nodal_geometry_gradient", gradients(map, field.nodes()));
  tables.nodal_solution_gradient =
      interleave("nodal_solution_gradient", gradients(field, field.nodes()));
  tables.solution_bounds = upload_matrix("solution_bounds", basis::bernstein_bounds(d, degree));
  tables.determinant_bounds =
      upload_matrix("determinant_bounds", basis::bernstein_bounds(d, determinant_degree));
  tables.determinant_gradient = interleave(
      "determinant_gradient",
      gradients(basis::lagrange(d, order), basis::lagrange(d, determinant_degree).nodes()));
  known->second = tables;
}

kernels::Source tabulate_source(const Model& model, int degree, int order) {
  const int d = model.physics->dimension();
  // A rich rule on a segment costs little, and the derivative of a split rule is only as good as
  // it.
  const int points =
      model.source_points > 0 ? model.source_points : degree + order + (d == 1 ? 7 : 1);
  const std::optional<Gas>& gas = model.physics->gas();
  return {upload_formulas(model.source),
          gas && gas->air ? tabulated_air(*gas->air) : kernels::EquilibriumAir(),
          upload_formulas(level_functions(model.source, d)),
          upload_lattice(d, degree),
          upload_lattice(d, order),
          upload_lattice(d, degree + 1),
          upload_matrix("modes", basis::orthonormal_modes(d, degree + 1)),
          upload_matrix("gauss", basis::gauss_table(points))};
}

std::optional<kernels::AreaSource> tabulate_area_source(const Model& model, int degree, int order) {
  const std::optional<Gas>& gas = model.physics->gas();
  if (model.area.empty() || model.physics->dimension() != 2 || gas->unsteady ||
      model.source_points > 0 || !level_functions({model.area}, 2).empty())
    return std::nullopt;
  const basis::Quadrature& rule = basis::quadrature(2, 2 * (degree + order) + 1);
  const basis::Lagrange& map = basis::lagrange(2, order);
  const int points = static_cast<int>(rule.weights.size());
  Matrix geometry(points, 3 * map.size());
  geometry << map.values(rule.points), map.derivatives(rule.points, 0),
      map.derivatives(rule.points, 1);
  const Matrix& modes = basis::orthonormal_modes(2, degree + 1);
  Matrix test = Matrix::Zero(points, kernels::padded(static_cast<int>(modes.cols())));
  test.leftCols(modes.cols()) = basis::reference_volume(2) * rule.weights.asDiagonal() *
                                basis::lagrange(2, degree + 1).values(rule.points) * modes;
  return kernels::AreaSource{
      upload_formulas(
          {derivative(model.area, 0) / model.area, derivative(model.area, 1) / model.area}),
      gas->gamma,
      gas->air ? tabulated_air(*gas->air) : kernels::EquilibriumAir(),
      upload_matrix("solution", basis::lagrange(2, degree).values(rule.points)),
      kernels::upload<double***>("rankine::table::geometry", geometry.data(), points, 3,
                                 map.size()),
      upload_matrix("test", test)};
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

kernels::Capturing tabulate_capturing(const Model& model, int degree) {
  const int d = model.physics->dimension();
  const basis::Lagrange& field = basis::lagrange(d, degree);
  const Matrix& points = basis::lagrange(d, degree + 1).nodes();
  // At degree 1 only the curvature of the logarithm is left to tell a shock from a slope.
  const Matrix smooth = basis::lagrange(d, std::max(degree - 1, 1)).values(points);
  const Matrix high_pass = Matrix::Identity(points.rows(), points.rows()) -
                           smooth * inverse_of(smooth.transpose() * smooth) * smooth.transpose();
  Matrix modes = inverse_of(basis::orthonormal_modes(d, degree));
  for (int i = 0, k = 0; i < field.size(); ++i) {
    if (i == basis::lagrange(d, k).size()) ++k;
    modes.row(i) *= k * (k + d);
  }
  // At other degrees, less of the same shock is left in the rough part.
  const double part = degree == 1 ? 0.5 : degree == 2 ? 1 : 0.6;
  const Gas& gas = *model.physics->gas();
  return {gas.gamma,
          gas.unsteady,
          model.capturing->onset * part,
          model.capturing->gain,
          model.capturing->entropy,
          upload_matrix("samples", field.values(points)),
          upload_matrix("high_pass", high_pass),
          upload_matrix("viscous_modes", modes)};
}

std::vector<Formula> list_data(const std::vector<Condition>& conditions, size_t components) {
  std::vector<Formula> data;
  for (const Condition& condition : conditions) {
    const size_t size = data.size() + components;
    data.insert(data.end(), condition.data.begin(), condition.data.end());
    data.resize(size, constant(0));
  }
  return data;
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

kernels::SparseMatrix upload_inverse(const std::vector<int>& list, int size) {
  std::vector<int> begin(size + 2, 0), places(list.size());
  for (const int value : list) ++begin[value + 2];
  std::partial_sum(begin.begin(), begin.end(), begin.begin());
  for (size_t k = 0; k < list.size(); ++k) places[begin[list[k] + 1]++] = static_cast<int>(k);
  return {kernels::upload("rankine::dg::inverse", begin),
          kernels::upload("rankine::dg::inverse", places),
          {}};
}

}  // namespace rankine::dg
