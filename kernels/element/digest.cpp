#include "element/digest.hpp"

#include "element/points.hpp"

namespace rankine::kernels {
namespace {

struct ObjectiveKernel {
  int rows;
  Vector objective, out;

  KOKKOS_INLINE_FUNCTION void operator()(int e) const {
    const double* own = &objective(long{e} * rows);
    double sum = 0;
    for (int k = 0; k < rows - 1; ++k) sum += own[k] * own[k];
    out(2 * e) = std::sqrt(sum);
    out(2 * e + 1) = own[rows - 1];
  }
};

template <int D>
struct CellKernel {
  Elements elements;
  Vector z, out;
  int edge_nodes;

  KOKKOS_INLINE_FUNCTION void operator()(const WorkGroup& group) const {
    const Shape& shape = elements.shape;
    const Tables& tables = elements.tables;
    const int count = tables.determinant_bounds.extent_int(0);
    double *local = group.scratch(), *samples = local + shape.columns(),
           *bounds = samples + shape.samples;
    const double* x = local + shape.geometry_column();
    gather(group, elements, group.rank(), z.data(), z.data() + elements.first_node, local);
    group.each(shape.samples, [&](int s) {
      double jacobian[D * D];
      map_jacobian<D>(x, &tables.determinant_gradient(s, 0, 0), shape.geometry_nodes, jacobian);
      samples[s] = determinant<D>(jacobian);
    });
    group.wait();
    group.each(count, [&](int k) {
      bounds[k] = 0;
      for (int s = 0; s < shape.samples; ++s)
        bounds[k] += tables.determinant_bounds(k, s) * samples[s];
    });
    group.wait();
    group.each(1, [&](int) {
      double low = bounds[0], high = low, *own = &out(cell_measures * group.rank());
      for (int k = 1; k < count; ++k) {
        low = std::min(low, bounds[k]);
        high = std::max(high, bounds[k]);
      }
      const double* inverse_target = &elements.inverse_target(group.rank(), 0, 0);
      own[mean_state] = mean_norm(local);
      own[least_volume] = low * determinant<D>(inverse_target);
      own[likeness] = compare(x, inverse_target);
      own[evenness] = low / high;
    });
  }

  /// The first mode is constant.
  KOKKOS_INLINE_FUNCTION double mean_norm(const double* u) const {
    const Shape& shape = elements.shape;
    double squares = 0, mode = 0;
    for (int j = 0; j < shape.solution_nodes; ++j) mode += elements.tables.mass(0, j);
    for (int a = 0; a < shape.components; ++a) {
      double sum = 0;
      for (int j = 0; j < shape.solution_nodes; ++j)
        sum += elements.tables.mass(0, j) * u[j * shape.components + a];
      squares += sum * sum;
    }
    return std::sqrt(squares) / std::abs(mode);
  }

  /// The corners are the first node, the last of its row, the last of its face, and the last of
  /// all.
  KOKKOS_INLINE_FUNCTION double compare(const double* x, const double* inverse_target) const {
    using std::sqrt;
    const Shape& shape = elements.shape;
    const int ends[3] = {edge_nodes, shape.face_geometry_nodes, shape.geometry_nodes};
    double straight[D * D], g[D * D];
    for (int k = 0; k < D * D; ++k)
      straight[k] = x[D * (ends[3 - D + k % D] - 1) + k / D] - x[k / D];
    relative_jacobian<D>(straight, inverse_target, g);
    const double squares = dot<D * D>(g, g) / D;
    return determinant<D>(g) / (D == 2 ? squares : squares * sqrt(squares));
  }
};

}  // namespace

void digest_objective(const Elements& elements, const Vector& objective, const Vector& out) {
  Kokkos::parallel_for("rankine::element::digest_objective", Range(0, elements.size()),
                       ObjectiveKernel{elements.shape.objective_rows(), objective, out});
}

void digest_rows(const Elements& elements, const Vector& rows, const Vector& out) {
  const int count = elements.shape.constraint_rows();
  Kokkos::parallel_for(
      "rankine::element::digest_rows", Range(0, elements.size()), KOKKOS_LAMBDA(int e) {
        double sum = 0;
        for (int k = e * count; k < (e + 1) * count; ++k) sum += rows(k) * rows(k);
        out(e) = std::sqrt(sum);
      });
}

void digest_cells(const Elements& elements, const Vector& z, const Vector& out) {
  const Shape& shape = elements.shape;
  const std::string label = "rankine::element::digest_cells";
  const int scratch =
      shape.columns() + shape.samples + elements.tables.determinant_bounds.extent_int(0);
  if (shape.dimension == 2) {
    return launch_groups<Work::points>(label, elements.size(), scratch,
                                       CellKernel<2>{elements, z, out, shape.face_geometry_nodes});
  }
  // A triangle with n nodes along an edge has n (n + 1) / 2.
  const int edge_nodes = static_cast<int>(std::sqrt(2.0 * shape.face_geometry_nodes));
  launch_groups<Work::points>(label, elements.size(), scratch,
                              CellKernel<3>{elements, z, out, edge_nodes});
}

}  // namespace rankine::kernels
