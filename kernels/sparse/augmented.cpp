#include "sparse/augmented.hpp"

#include "sparse/front_factor.hpp"

namespace rankine::kernels {
namespace {

/// Gᵀ G plus the stiffness, where G stacks the element's rows of F_z and of √W r_z.
struct ElementTerm : AugmentedTerms {
  KOKKOS_INLINE_FUNCTION int height() const {
    return elements.shape.objective_rows() + elements.shape.constraint_rows();
  }

  KOKKOS_INLINE_FUNCTION void operator()(const WorkGroup& group, int e, int size,
                                         Rows<double> term) const {
    const Rows<double> stack{group.scratch(), size};
    fill_stack(group, e, stack);
    const Rows<const double> rows{stack.values, size};
    DenseProduct{height(), rows, rows, term, {0, size}, {0, size}, true, true}.run(group);
    group.wait();
    add_stiffness(group, e, term);
    group.wait();
    group.each(size, [&](int i) { term[i][i] *= 1 + shift; });
  }

  /// visit(column of the front, ∂x/∂y) for the unknowns that move a coordinate of the element.
  template <class Visit>
  KOKKOS_FORCEINLINE_FUNCTION void each_mover(int e, int coordinate, const Visit& visit) const {
    const int column = elements.shape.geometry_column();
    const int row = elements.column(e, column + coordinate) - elements.first_node;
    int entry = begin(e) + column;
    for (int k = node_jacobian.row_begin(row); k < node_jacobian.row_begin(row + 1); ++k) {
      while (unknown(entry) != node_jacobian.column(k)) ++entry;
      visit(place(entry), node_jacobian.value(k));
    }
  }

  KOKKOS_FORCEINLINE_FUNCTION static void add_columns(const WorkGroup& group, int rows, int columns,
                                                      double scale, Rows<const double> from,
                                                      Rows<double> to) {
#if RANKINE_PACKS
    if (group.tiled() && columns == Pack::width) {
      for (int i = 0; i < rows; ++i) (Pack::load(to[i]) + scale * Pack::load(from[i])).store(to[i]);
      return;
    }
#endif
    group.each(rows, columns, [=](int i, int j) { to[i][j] += scale * from[i][j]; });
  }

  KOKKOS_INLINE_FUNCTION void fill_stack(const WorkGroup& group, int e, Rows<double> stack) const {
    const Shape& shape = elements.shape;
    const int above = shape.objective_rows(), m = shape.components, left = shape.geometry_column();
    const int* column = &place(begin(e));
    const double root = std::sqrt(penalty) * elements.residual_weight(e);
    const Rows<const double> objective{&blocks.objective(e, 0, 0), shape.columns()},
        constraint{&blocks.constraint(e, 0, 0), shape.columns()};
    const auto entry = [=](int i, int c) {
      return i < above ? objective[i][c] : root * constraint[i - above][c];
    };
    group.each(1, height() * static_cast<int>(stack.stride), [=](int, int k) { stack[0][k] = 0; });
    group.wait();
    // The components of a node lie side by side.
    for (int c = 0; c < left; c += m) {
      if (column[c] < 0) continue;
      add_columns(group, above, m, 1, {objective[0] + c, objective.stride},
                  {stack[0] + column[c], stack.stride});
      add_columns(group, height() - above, m, root, {constraint[0] + c, constraint.stride},
                  {stack[above] + column[c], stack.stride});
      group.wait();
    }
    for (int c = left; c < shape.columns(); ++c) {
      each_mover(e, c - left, [&](int to, double rate) {
        group.each(height(), [=](int i) { stack[i][to] += rate * entry(i, c); });
      });
    }
    group.wait();
    if (inertia.size() == 0) return;
    group.each(shape.constraint_rows(), shape.solution_nodes, [&](int i, int node) {
      stack[above + i][column[node * m + i % m]] +=
          root * inertia(e) * elements.tables.mass(i / m, node);
    });
    group.wait();
  }

  /// Each member of the group takes the row of one mesh unknown.
  KOKKOS_INLINE_FUNCTION void add_stiffness(const WorkGroup& group, int e,
                                            Rows<double> term) const {
    const int d = elements.shape.dimension, nodes = elements.shape.geometry_nodes;
    const int first = begin(e) + elements.shape.geometry_column();
    group.each(begin(e + 1) - first, [&](int k) {
      const int row = place(first + k);
      for (int c = 0; c < nodes * d; ++c) {
        each_mover(e, c, [&](int mover, double rate) {
          for (int j = 0; mover == row && j < nodes; ++j) {
            each_mover(e, j * d + c % d, [&](int other, double other_rate) {
              if (other >= row)
                term[row][other] += rate * blocks.stiffness(e, c / d, j) * other_rate;
            });
          }
        });
      }
    });
  }
};

}  // namespace

bool factor_augmented(const Fronts& fronts, const FrontSchedule& schedule,
                      const AugmentedTerms& terms, const Array<int>& singular) {
  const ElementTerm term{terms};
  return factor(fronts, schedule, term, term.height() * terms.widest, singular);
}

void weigh_constraints(const Elements& elements, double penalty, const Vector& in,
                       const Vector& out) {
  const int rows = elements.shape.constraint_rows();
  const double *weight = elements.residual_weight.data(), *from = in.data();
  double* to = out.data();
  Kokkos::parallel_for(
      "rankine::augmented::weigh", Range(0, out.extent_int(0)),
      KOKKOS_LAMBDA(int i) { to[i] = penalty * weight[i / rows] * weight[i / rows] * from[i]; });
}

}  // namespace rankine::kernels
