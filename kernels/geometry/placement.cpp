#include "geometry/placement.hpp"

#include "geometry/curve.hpp"

namespace rankine::kernels {
namespace {

struct AnchorKernel {
  Placement placement;
  Vector nodes;

  KOKKOS_INLINE_FUNCTION void operator()(int n) const {
    if (placement.curve(n) < 0) return;
    const double point[3] = {nodes(2 * n), nodes(2 * n + 1), 0};
    placement.arc(n) = CurveTable(&placement.tables(placement.curve(n))).project(point);
  }
};

struct PlaceKernel {
  Placement placement;
  Vector from, motion, to;

  KOKKOS_INLINE_FUNCTION void operator()(int n) const {
    const SparseMatrix& terms = placement.terms;
    const int first = terms.row_begin(n), end = terms.row_begin(n + 1);
    if (placement.curve(n) < 0) {
      for (int c = 0; c < 2; ++c)
        to(2 * n + c) = from(2 * n + c) + (first < end ? motion(terms.column(first + c)) : 0);
      return;
    }
    double arc = placement.arc(n);
    for (int k = first; k < end; ++k) arc += terms.value(k) * motion(terms.column(k));
    const CurveTable::Place place = CurveTable(&placement.tables(placement.curve(n))).at(arc);
    for (int c = 0; c < 2; ++c) to(2 * n + c) = place.position[c];
  }
};

struct TangentKernel {
  Placement placement;
  SparseMatrix jacobian;

  KOKKOS_INLINE_FUNCTION void operator()(int n) const {
    if (placement.curve(n) < 0) return;
    const CurveTable::Place place =
        CurveTable(&placement.tables(placement.curve(n))).at(placement.arc(n));
    const SparseMatrix& terms = placement.terms;
    for (int c = 0; c < 2; ++c) {
      int entry = jacobian.row_begin(2 * n + c);
      for (int k = terms.row_begin(n); k < terms.row_begin(n + 1); ++k)
        jacobian.value(entry++) = terms.value(k) * place.tangent[c];
    }
  }
};

Range all_nodes(const Placement& placement) { return {0, placement.curve.extent_int(0)}; }

}  // namespace

void anchor(const Placement& placement, const Vector& nodes) {
  Kokkos::parallel_for("rankine::geometry::anchor", all_nodes(placement),
                       AnchorKernel{placement, nodes});
}

void place(const Placement& placement, const Vector& from, const Vector& motion, const Vector& to) {
  Kokkos::parallel_for("rankine::geometry::place", all_nodes(placement),
                       PlaceKernel{placement, from, motion, to});
}

void differentiate(const Placement& placement, const SparseMatrix& jacobian) {
  Kokkos::parallel_for("rankine::geometry::tangents", all_nodes(placement),
                       TangentKernel{placement, jacobian});
}

}  // namespace rankine::kernels
