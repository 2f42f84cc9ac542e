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

}  // namespace rankine::kernels
