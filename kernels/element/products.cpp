#include "element/products.hpp"

#include "element/points.hpp"

namespace rankine::kernels {
namespace {

struct BlockProductKernel {
  Elements elements;
  Blocks blocks;
  Product product;
  const int* only;

  KOKKOS_INLINE_FUNCTION void operator()(const WorkGroup& group) const {
    const Shape& shape = elements.shape;
    const int e = only == nullptr ? group.rank() : only[group.rank()], width = shape.columns();
    double *x = group.scratch(), *y = x + padded(width), *dots = y + padded(width);
    double* out = product.out == nullptr ? nullptr : product.out + long{e} * width;
    gather(group, elements, e, product.solution, product.nodes, x);
    if (out != nullptr) group.each(width, [&](int c) { y[c] = product.add ? out[c] : 0; });
    if (product.hessian)
      add_stiffness(group, e, x + shape.geometry_column(), y + shape.geometry_column());

    const int height = blocks.objective.extent_int(1),
              constraints = blocks.constraint.extent_int(1);
    const double* block = blocks.objective.data() + long{e} * height * width;
    if (product.hessian) both_ways(group, block, height, 0, x, dots, dots, y);
    if (product.weights != nullptr) {
      const double* weights = product.weights + (e + 1L) * shape.objective_rows() - height;
      both_ways(group, block, height, 0, x, nullptr, weights, y);
    }
    const long first = long{e} * constraints;
    both_ways(group, blocks.constraint.data() + first * width, constraints,
              product.solution == nullptr ? shape.geometry_column() : 0, x,
              product.rows == nullptr ? nullptr : product.rows + first,
              product.multipliers == nullptr ? nullptr : product.multipliers + first, y);
    if (out != nullptr) group.each(width, [&](int c) { out[c] = y[c]; });
  }

  KOKKOS_INLINE_FUNCTION void add_stiffness(const WorkGroup& group, int e, const double* x,
                                            double* y) const {
    const int nodes = elements.shape.geometry_nodes, d = elements.shape.dimension;
    const double* stiffness = &blocks.stiffness(e, 0, 0);
    group.wait();
    group.each(nodes, [=](int j) {
      double sum[3] = {};
      for (int k = 0; k < nodes; ++k) {
        for (int c = 0; c < 3; ++c) sum[c] += c < d ? stiffness[j * nodes + k] * x[k * d + c] : 0;
      }
      for (int c = 0; c < d; ++c) y[j * d + c] += sum[c];
    });
    group.wait();
  }

  /// dots = block · x, of which the columns before `first` are zero; and y += blockᵀ · weights.
  /// A CPU does both on a few rows at a time, while it fetches the rows ahead.
  KOKKOS_INLINE_FUNCTION void both_ways(const WorkGroup& group, const double* block, int height,
                                        int first, const double* x, double* dots,
                                        const double* weights, double* y) const {
    if (dots == nullptr && weights == nullptr) return;
    const int width = elements.shape.columns(), step = group.tiled() ? 4 : height;
    for (int row = 0; row < height; row += step, block += step * width) {
      const int rows = height - row < step ? height - row : step;
      if (dots != nullptr) {
        group.dot_rows(rows, width - first, block + first, width, x + first,
                       [=](int i, double sum) { dots[row + i] = sum; });
        group.wait();
      }
      if (weights == nullptr) continue;
      group.add_rows(
          rows, width, block, width, [=](int i) { return weights[row + i]; }, y);
    }
  }
};

}  // namespace

void multiply_blocks(const Elements& elements, const Blocks& blocks, const Product& product,
                     const Array<int*>& only) {
  const bool all = only.size() == 0;
  launch_groups<Work::rows>(
      "rankine::product::blocks", all ? elements.size() : only.extent_int(0),
      2 * padded(elements.shape.columns()) + elements.shape.objective_rows(),
      BlockProductKernel{elements, blocks, product, all ? nullptr : only.data()});
}

void measure_blocks(const Elements& elements, const Blocks& blocks, const Vector& squares,
                    const Vector& weights) {
  const int rows = elements.shape.constraint_rows();
  const Array<double***> objective = blocks.objective;
  const Array<double*> weight = elements.residual_weight;
  Kokkos::parallel_for(
      "rankine::product::measure", Range(0, elements.size() * rows), KOKKOS_LAMBDA(int k) {
        const int e = k / rows, column = k % rows;
        double sum = 0;
        for (int i = 0; i < objective.extent_int(1); ++i)
          sum += objective(e, i, column) * objective(e, i, column);
        squares(k) = sum;
        weights(k) = weight(e);
      });
}

}  // namespace rankine::kernels
