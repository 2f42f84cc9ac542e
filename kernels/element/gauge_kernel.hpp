#pragma once

#include "element/diffusion_point.hpp"
#include "element/gauges.hpp"
#include "physics/formula.hpp"

namespace rankine::kernels {

/// It differentiates in one of a point's variables at a time. The faces are few, and a dual number
/// in all of them would take a GPU's compiler many minutes.
template <class Law>
struct GaugeKernel {
  static constexpr int D = Law::dimension, M = Law::components;
  using T = Dual<1>;
  using Point = DiffusionPoint<ViscousGas<D>, T>;

  Law law;
  Gauges gauges;

  KOKKOS_INLINE_FUNCTION int station_of(int g, int q) const {
    return gauges.face(g) * gauges.weight.extent_int(1) + q;
  }

  /// Calls visit(column, coefficient) for each term of a variable at a station.
  template <class Visit>
  KOKKOS_INLINE_FUNCTION void interpolation(int station, int variable, const Visit& visit) const {
    const bool of_nodes = variable >= Point::position;
    const int own = of_nodes ? variable - Point::position : variable, width = of_nodes ? D : M,
              first = of_nodes ? gauges.solution.extent_int(2) * M : 0;
    const Array<double***>& table = of_nodes ? gauges.geometry : gauges.solution;
    for (int j = 0; j < table.extent_int(2); ++j)
      visit(first + j * width + own % width, table(station, own / width, j));
  }

  /// Outward, and as long as the face is large beside that of the reference cell.
  KOKKOS_INLINE_FUNCTION static void find_normal(int face, const T* tangents, T* n) {
    T jacobian[D * D], row[D];
    for (int k = 0; k < D * D; ++k) jacobian[k] = tangents[k % D * D + k / D];
    for (int c = 0; c < D; ++c) n[c] = 0.0;
    for (int r = 0; r < D; ++r) {
      if (face != 0 && face != r + 1) continue;
      adjugate_row<D>(jacobian, r, row);
      for (int c = 0; c < D; ++c) n[c] += (face == 0 ? 1.0 : -1.0) * row[c];
    }
  }

  KOKKOS_INLINE_FUNCTION void add_viscous(int g, const T* v, const T* data, T* flux) const {
    const ViscousGas<D> gas{gauges.transport};
    const Contact contact = gauges.contact(g);
    const typename Point::Face face = Point(gas, v).cross(
        {DiffusionSite::Kind::boundary, gauges.face(g), contact, gauges.penalty}, data);
    for (int a = 0; a < M; ++a) flux[a] -= face.area * face.flux[a];
    if (is_no_slip(contact)) flux[D + 1] += face.area * dot<D>(face.flux + 1, data + 1);
    if (contact == Contact::adiabatic) flux[D + 1] = 0.0;
  }

  KOKKOS_INLINE_FUNCTION static void per_unit_area(const T* n, const T* flux, T* out) {
    using std::sqrt;
    const T square = dot<D>(n, n), area = sqrt(square), pressing = dot<D>(flux + 1, n) / square;
    for (int c = 0; c < D; ++c) out[gauge::force + c] = (flux[1 + c] - pressing * n[c]) / area;
    out[gauge::heat] = flux[D + 1] / area;
  }

  KOKKOS_INLINE_FUNCTION void integrands(int g, const T* v, T* out) const {
    const T* x = v + Point::position;
    T n[D], data[M], flux[M], arm[3];
    find_normal(gauges.face(g), x + D, n);
    for (int a = 0; a < M; ++a)
      data[a] = evaluate_formula(gauges.data, gauges.condition(g) * M + a, x);
    for (T& part : flux) part = 0.0;
    if (!gauges.pointwise) law.boundary_flux(gauges.kind(g), v, data, n, flux);
    if (gauges.viscous) add_viscous(g, v, data, flux);
    for (int k = 0; k < gauge::quantities; ++k) out[k] = 0.0;
    if (gauges.pointwise) return per_unit_area(n, flux, out);
    const T depth = evaluate_formula(gauges.data, gauges.data.size() - 1, x);
    out[gauge::mass] = depth * flux[0];
    out[gauge::heat] = depth * flux[D + 1];
    for (T& part : arm) part = 0.0;
    T* force = out + gauge::force;
    for (int c = 0; c < D; ++c) {
      force[c] = depth * (flux[1 + c] - gauges.ambient * n[c]);
      out[gauge::area + c] = depth * n[c];
      arm[c] = x[c] - gauges.origin[c];
    }
    for (int c = 0; c < 3; ++c) {
      const int a = (c + 1) % 3, b = (c + 2) % 3;
      out[gauge::moment + c] = arm[a] * force[b] - arm[b] * force[a];
    }
  }

  /// Adds a point's part of the slopes that goes through one of its variables. With a variable of
  /// −1 it adds the point's values.
  KOKKOS_INLINE_FUNCTION void add_point(int g, int q, const double* plain, int variable) const {
    T v[Point::other], out[gauge::quantities];
    for (int k = 0; k < Point::other; ++k) {
      v[k] = plain[k];
      v[k].fastAccessDx(0) = k == variable ? 1 : 0;
    }
    integrands(g, v, out);
    const double weight = gauges.weight(g, q);
    for (int i = 0; variable < 0 && i < gauge::quantities; ++i)
      gauges.values(g, i) += weight * out[i].val();
    if (variable < 0) return;
    interpolation(station_of(g, q), variable, [&](int column, double coefficient) {
      for (int i = 0; i < gauge::quantities; ++i)
        gauges.slopes(g, i, column) += weight * coefficient * out[i].fastAccessDx(0);
    });
  }

  KOKKOS_INLINE_FUNCTION void operator()(int g) const {
    const int variables = gauges.slopes.extent_int(2) > 0 ? Point::other : 0;
    for (int q = 0; q < gauges.weight.extent_int(1); ++q) {
      double plain[Point::other] = {};
      for (int k = 0; k < Point::other; ++k) {
        interpolation(station_of(g, q), k, [&](int column, double coefficient) {
          plain[k] += coefficient * gauges.cell(g, column);
        });
      }
      for (int k = -1; k < variables; ++k) {
        const bool is_gradient = k >= M && k < Point::position;
        if (gauges.viscous || !is_gradient) add_point(g, q, plain, k);
      }
    }
  }
};

/// Adds to the values and the slopes.
template <class Law>
void read_gauges(const Law& law, const Gauges& gauges) {
  Kokkos::parallel_for("rankine::element::gauges", Range(0, gauges.face.extent_int(0)),
                       GaugeKernel<Law>{law, gauges});
}

}  // namespace rankine::kernels
