#include "element/slopes.hpp"

#include <array>

#include "element/geometry.hpp"

namespace rankine::kernels {
namespace {

template <int D>
struct SlopesKernel {
  Elements elements;
  Vector z, out;

  KOKKOS_INLINE_FUNCTION void operator()(int k) const {
    const Shape& shape = elements.shape;
    const Tables& tables = elements.tables;
    const int e = k / shape.solution_nodes, node = k % shape.solution_nodes, m = shape.components;
    double jacobian[D * D] = {}, adjugate[D * D];
    for (int j = 0; j < shape.geometry_nodes; ++j) {
      for (int c = 0; c < D; ++c) {
        const double x = z(elements.column(e, shape.geometry_column() + j * D + c));
        for (int r = 0; r < D; ++r)
          jacobian[c * D + r] += x * tables.nodal_geometry_gradient(node, j, r);
      }
    }
    for (int r = 0; r < D; ++r) adjugate_row<D>(jacobian, r, adjugate + r * D);
    const double volume = determinant<D>(jacobian);
    const int first = elements.column(e, 0);
    for (int a = 0; a < m; ++a) {
      double slope[D] = {};
      for (int r = 0; r < D; ++r) {
        double along = 0;
        for (int j = 0; j < shape.solution_nodes; ++j)
          along += z(first + j * m + a) * tables.nodal_solution_gradient(node, j, r);
        for (int c = 0; c < D; ++c) slope[c] += along * adjugate[r * D + c] / volume;
      }
      for (int c = 0; c < D; ++c) out((first + node * m + a) * D + c) = slope[c];
    }
  }
};

template <int D>
void launch(const Elements& elements, const Vector& z, const Vector& out) {
  Kokkos::parallel_for("rankine::element::slopes",
                       Range(0, elements.size() * elements.shape.solution_nodes),
                       SlopesKernel<D>{elements, z, out});
}

}  // namespace

void solution_slopes(const Elements& elements, const Vector& z, const Vector& out) {
  const std::array by_dimension = {launch<1>, launch<2>, launch<3>};
  by_dimension[elements.shape.dimension - 1](elements, z, out);
}

void add_shift(const Elements& elements, const Array<int*>& only, const Vector& slopes,
               const Vector& node_motion, const Vector& solution) {
  const Shape shape = elements.shape;
  const Array<int**> column = elements.column;
  const Array<double**> geometry = elements.tables.nodal_geometry;
  const int first_node = elements.first_node, d = shape.dimension, m = shape.components;
  Kokkos::parallel_for(
      "rankine::element::shift", Range(0, only.extent_int(0) * shape.solution_nodes),
      KOKKOS_LAMBDA(int k) {
        const int e = only(k / shape.solution_nodes), node = k % shape.solution_nodes;
        const int first = column(e, node * m);
        for (int c = 0; c < d; ++c) {
          double dx = 0;
          for (int j = 0; j < shape.geometry_nodes; ++j)
            dx += geometry(node, j) *
                  node_motion(column(e, shape.geometry_column() + j * d + c) - first_node);
          for (int a = 0; a < m; ++a) solution(first + a) += slopes((first + a) * d + c) * dx;
        }
      });
}

void shift_transposed(const Elements& elements, const Array<int*>& only, const Vector& slopes,
                      const Vector& solution, const Vector& out) {
  const Shape shape = elements.shape;
  const Array<double**> geometry = elements.tables.nodal_geometry;
  const int d = shape.dimension, m = shape.components;
  Kokkos::parallel_for(
      "rankine::element::shift_transposed", Range(0, only.extent_int(0) * d), KOKKOS_LAMBDA(int k) {
        const int e = only(k / d), c = k % d;
        double* to = &out(long{e} * shape.columns() + shape.geometry_column() + c);
        for (int node = 0; node < shape.solution_nodes; ++node) {
          const int first = (e * shape.solution_nodes + node) * m;
          double force = 0;
          for (int a = 0; a < m; ++a) force += slopes((first + a) * d + c) * solution(first + a);
          for (int j = 0; j < shape.geometry_nodes; ++j) to[j * d] += geometry(node, j) * force;
        }
      });
}

}  // namespace rankine::kernels
