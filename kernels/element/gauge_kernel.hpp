#pragma once

#include "element/diffusion_point.hpp"
#include "element/gauges.hpp"
#include "physics/formula.hpp"

namespace rankine::kernels {

/// T is double for the values alone, or a dual number in all the variables of a point.
template <class Law, class T>
struct GaugeKernel {
  static constexpr int D = Law::dimension, M = Law::components;
  using Point = DiffusionPoint<ViscousGas<D>, T>;
  static constexpr bool differentiates = !std::is_same_v<T, double>;

  Law law;
  Gauges gauges;

  /// Calls visit(variable, column, coefficient) for each term of the variables at a station.
  template <class Visit>
  KOKKOS_INLINE_FUNCTION void interpolation(int station, const Visit& visit) const {
    const int nodes = gauges.solution.extent_int(2);
    for (int t = 0; t <= D; ++t) {
      for (int j = 0; j < nodes; ++j) {
        for (int a = 0; a < M; ++a) visit(t * M + a, j * M + a, gauges.solution(station, t, j));
      }
      for (int j = 0; j < gauges.geometry.extent_int(2); ++j) {
        for (int c = 0; c < D; ++c)
          visit(Point::position + t * D + c, nodes * M + j * D + c, gauges.geometry(station, t, j));
      }
    }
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

  KOKKOS_INLINE_FUNCTION void integrands(int g, const T* v, T* out) const {
    const T* x = v + Point::position;
    T n[D], data[M], flux[M], arm[3];
    find_normal(gauges.face(g), x + D, n);
    for (int a = 0; a < M; ++a)
      data[a] = evaluate_formula(gauges.data, gauges.condition(g) * M + a, x);
    law.boundary_flux(gauges.kind(g), v, data, n, flux);
    if (gauges.viscous) add_viscous(g, v, data, flux);
    const T depth = evaluate_formula(gauges.data, gauges.data.size() - 1, x);
    for (int k = 0; k < gauge::quantities; ++k) out[k] = 0.0;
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

  KOKKOS_INLINE_FUNCTION void operator()(int g) const {
    const int points = gauges.weight.extent_int(0);
    for (int q = 0; q < points; ++q) {
      const int station = gauges.face(g) * points + q;
      double plain[Point::other] = {};
      interpolation(station, [&](int k, int column, double coefficient) {
        plain[k] += coefficient * gauges.cell(g, column);
      });
      T v[Point::other], out[gauge::quantities];
      for (int k = 0; k < Point::other; ++k) {
        v[k] = plain[k];
        if constexpr (differentiates) v[k].fastAccessDx(k) = 1;
      }
      integrands(g, v, out);
      for (int i = 0; i < gauge::quantities; ++i) {
        gauges.values(g, i) += gauges.weight(q) * value_of(out[i]);
        if constexpr (differentiates) {
          interpolation(station, [&](int k, int column, double coefficient) {
            gauges.slopes(g, i, column) += gauges.weight(q) * coefficient * out[i].fastAccessDx(k);
          });
        }
      }
    }
  }
};

/// Adds to the values and the slopes.
template <class Law>
void read_gauges(const Law& law, const Gauges& gauges) {
  constexpr const char* label = "rankine::element::gauges";
  constexpr int variables = (1 + Law::dimension) * (Law::components + Law::dimension);
  const Range all(0, gauges.face.extent_int(0));
  if (gauges.slopes.size() == 0) {
    Kokkos::parallel_for(label, all, GaugeKernel<Law, double>{law, gauges});
  } else {
    Kokkos::parallel_for(label, all, GaugeKernel<Law, Dual<variables>>{law, gauges});
  }
}

}  // namespace rankine::kernels
