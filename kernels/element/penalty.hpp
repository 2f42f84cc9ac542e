// The term penalty × mean of ψ (u inside − u outside) on a face, in the constraint. It is linear,
// and does not depend on the nodes.
#pragma once

#include "element/data.hpp"
#include "work_group.hpp"

namespace rankine::kernels {

/// Calls add(component, inside column, outside column, coefficient) for each term in the rows of
/// one test mode. A lane keeps to one component. Waits for the group, if there is any term.
template <class Add>
KOKKOS_INLINE_FUNCTION void visit_penalty(const WorkGroup& group, const Elements& elements,
                                          int mode, const Add& add) {
  const Shape& shape = elements.shape;
  const Tables& tables = elements.tables;
  const int m = shape.components;
  for (int face = 0; face < shape.faces(); ++face) {
    const double penalty = elements.penalty(group.rank(), face);
    if (penalty == 0) continue;
    group.wait();
    group.each(m, [&](int a) {
      for (int j = 0; j < shape.face_solution_nodes; ++j) {
        double mean = 0;
        for (int q = 0; q < shape.face_points; ++q)
          mean += tables.face_test(face * shape.face_points + q, mode) * tables.face_solution(j, q);
        add(a, tables.face_solution_node(face, j) * m + a, shape.neighbour_column(face) + j * m + a,
            penalty * mean);
      }
    });
    group.wait();
  }
}

}  // namespace rankine::kernels
