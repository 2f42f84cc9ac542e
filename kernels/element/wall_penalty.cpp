#include "element/wall_penalty.hpp"

namespace rankine::kernels {
namespace {

/// It writes whichever of the product and the blocks it is given.
struct WallPenaltyKernel {
  Elements elements;
  Product product;
  Blocks blocks;
  bool stores;

  KOKKOS_INLINE_FUNCTION void add(int e, int row, int column, double entry) const {
    const int n = elements.shape.constraint_rows();
    if (stores) blocks.constraint(e, row, column) += entry;
    if (product.rows != nullptr && product.solution != nullptr)
      product.rows[e * n + row] += entry * product.solution[elements.column(e, column)];
    if (product.out != nullptr && product.multipliers != nullptr) {
      product.out[long{e} * elements.shape.columns() + column] +=
          entry * product.multipliers[e * n + row];
    }
  }

  KOKKOS_INLINE_FUNCTION void add_face(int e, int face, const double* normal) const {
    const Shape& shape = elements.shape;
    const Tables& tables = elements.tables;
    const int d = shape.dimension, m = shape.components;
    for (int mode = 0; mode < shape.solution_nodes; ++mode) {
      for (int j = 0; j < shape.face_solution_nodes; ++j) {
        double mean = 0;
        for (int q = 0; q < shape.face_points; ++q)
          mean += tables.face_test(face * shape.face_points + q, mode) * tables.face_solution(j, q);
        const int row = mode * m + 1, column = tables.face_solution_node(face, j) * m + 1;
        for (int k = 0; k < d * d; ++k)
          add(e, row + k / d, column + k % d, mean * normal[k / d] * normal[k % d]);
      }
    }
  }

  KOKKOS_INLINE_FUNCTION void operator()(int e) const {
    const int d = elements.shape.dimension, faces = elements.shape.faces();
    for (int face = 0; face < faces; ++face) {
      const int condition = elements.condition(e, face);
      if (condition < 0 || elements.conditions.kind(condition) != BoundaryKind::slip_wall) continue;
      const double* normal = &elements.penalty(e, faces + face * d);
      double penalty = 0;
      for (int c = 0; c < d; ++c) penalty += normal[c] * normal[c];
      if (penalty > 0) add_face(e, face, normal);
    }
  }
};

void launch(const Elements& elements, const Product& product, const Blocks& blocks, bool stores) {
  if (elements.penalty.extent_int(1) == elements.shape.faces()) return;
  Kokkos::parallel_for("rankine::element::wall_penalty", Range(0, elements.size()),
                       WallPenaltyKernel{elements, product, blocks, stores});
}

}  // namespace

void add_wall_penalty(const Elements& elements, const Vector& z, const Residuals& out) {
  Product product;
  product.solution = z.data();
  product.rows = out.constraint.data();
  launch(elements, product, {}, false);
}

void add_wall_penalty_jacobian(const Elements& elements, const Blocks& out) {
  launch(elements, {}, out, true);
}

void multiply_wall_penalty(const Elements& elements, const Product& product) {
  launch(elements, product, {}, false);
}

}  // namespace rankine::kernels
