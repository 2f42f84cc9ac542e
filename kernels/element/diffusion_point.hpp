// The terms of −div G at one point, by an interior penalty method that is symmetric, and so
// adjoint-consistent. Each face takes its gradient from one side alone, the leader, as in the
// compact scheme of Peraire and Persson (2008). The leader's rows then need only the other's trace.
#pragma once

#include "element/geometry.hpp"
#include "physics/viscous_gas.hpp"

namespace rankine::kernels {

struct DiffusionSite {
  enum class Kind { volume, leading, following, boundary };

  Kind kind = Kind::volume;
  int face = 0;
  Contact contact = Contact::free;
  double penalty = 0;  ///< Over the leader's height above the face.
};

/// The variables are the leader's [u, ∂u/∂ξ | x, ∂x/∂ξ], and then the other side's u. The terms are
/// the coefficients of [ψ, ∂ψ/∂ξ] in the residual.
template <class Term, class T>
class DiffusionPoint {
 public:
  static constexpr int D = Term::dimension, C = Term::components, P = Term::potentials;
  static constexpr int position = (1 + D) * C, other = position + (1 + D) * D;
  static constexpr int variables = other + C, terms = (1 + D) * C;

  KOKKOS_INLINE_FUNCTION DiffusionPoint(const Term& term, const T* v) : term_(term), v_(v) {
    T jacobian[D * D], slope[D * C];
    for (int k = 0; k < D * D; ++k) jacobian[k] = v[position + D + k % D * D + k / D];
    volume_ = determinant<D>(jacobian);
    const T scale = 1.0 / volume_;
    for (int r = 0; r < D; ++r) adjugate_row<D>(jacobian, r, inverse_ + r * D);
    for (int k = 0; k < D * D; ++k) inverse_[k] = scale * inverse_[k];
    for (int k = 0; k < D * C; ++k) {
      slope[k] = inverse_[k / C] * v[C + k % C];
      for (int r = 1; r < D; ++r) slope[k] += inverse_[r * D + k / C] * v[(1 + r) * C + k % C];
    }
    term.to_potentials(v, slope, w_, gradient_);
    if constexpr (revolves) {
      const T radius = v[position + 1] - term.transport.axis;
      const bool off_axis = value_of(radius) > 1e-10;
      added_ = term.added_viscosity(v + position);
      if (!term.transport.axisymmetric) return;
      if (off_axis) curvature_ = 1.0 / radius;
      spread_ = off_axis ? T(w_[1] * curvature_) : gradient_[P + 1];
    }
  }

  /// `data` are the boundary's, if the site is on one.
  KOKKOS_INLINE_FUNCTION void find_terms(const DiffusionSite& site, const T* data, T* out) const {
    for (int k = 0; k < terms; ++k) out[k] = 0.0;
    if (site.kind == DiffusionSite::Kind::volume)
      return add_tested(w_, gradient_, spread_, volume_, out);
    const Face face = cross(site, data);
    const bool leads = site.kind != DiffusionSite::Kind::following;
    for (int a = 0; a < C; ++a) out[a] = (leads ? -1.0 : 1.0) * face.area * face.flux[a];
    if (leads) add_tested(face.state, face.jump, T(0.0), T(-face.area), out);
  }

  struct Face {
    T area;         ///< Times the part of the flux that crosses.
    T flux[C];      ///< G·n out of the leader, for a unit area.
    T state[P];     ///< At which G is taken.
    T jump[D * P];  ///< n ⊗ (w − the other side's).
  };

  KOKKOS_INLINE_FUNCTION Face cross(const DiffusionSite& site, const T* data) const {
    using std::sqrt;
    Face face;
    T n[D], far[P], gradient[D * P], g[D * C];
    // The gradient of the barycentric coordinate that vanishes on the face.
    for (int c = 0; c < D; ++c) {
      n[c] = site.face > 0 ? T(-inverse_[(site.face - 1) * D + c]) : inverse_[c];
      for (int r = 1; site.face == 0 && r < D; ++r) n[c] += inverse_[r * D + c];
    }
    const T thinness = sqrt(dot<D>(n, n)), height = 1.0 / thinness;
    for (int c = 0; c < D; ++c) n[c] = height * n[c];
    face.area = (value_of(volume_) > 0 ? 1.0 : -1.0) * volume_ * thinness;
    const bool outer = Term::physical && site.kind == DiffusionSite::Kind::boundary;
    if (!outer) term_.template to_potentials<T>(v_ + other, nullptr, far, nullptr);
    if constexpr (Term::physical) {
      if (outer) Term::on_boundary(site.contact, w_, data, n, far);
      if (!outer)
        face.area = face.area * term_.transmission(v_, w_, v_ + other, far, thinness, added_);
    }
    for (int k = 0; k < P; ++k) face.state[k] = outer ? far[k] : w_[k];
    for (int k = 0; k < D * P; ++k) {
      face.jump[k] = n[k / P] * (w_[k % P] - far[k % P]);
      gradient[k] = gradient_[k] - site.penalty * thinness * face.jump[k];
    }
    if constexpr (Term::physical) {
      term_.flux(face.state, gradient, g, spread_, added_,
                 !outer || site.contact != Contact::adiabatic);
    } else {
      term_.flux(face.state, gradient, g);
    }
    for (int a = 0; a < C; ++a) {
      face.flux[a] = n[0] * g[a];
      for (int c = 1; c < D; ++c) face.flux[a] += n[c] * g[c * C + a];
    }
    if constexpr (Term::physical) {
      if (outer && site.contact == Contact::exit)
        term_.hold_entering_wave(v_[0], w_, n, pressure_rise(site.face), face.flux);
      if (!outer || site.contact != Contact::mirror) return face;
      const T stress = dot<D>(face.flux + 1, n);
      for (int c = 0; c < D; ++c) face.flux[1 + c] = stress * n[c];
      face.flux[D + 1] = 0.0;
    }
    return face;
  }

 private:
  static constexpr bool revolves = Term::physical && D == 2;

  /// From the opposite vertex to the middle of a face, by the slope here, for a gas whose last
  /// potential is p / ρ. The normal would lead out of the side of a thin, slanted cell.
  KOKKOS_INLINE_FUNCTION T pressure_rise(int face) const {
    T rise = 0.0;
    for (int r = 0; r < D; ++r) {
      T slope = w_[D] * v_[(1 + r) * C];
      for (int c = 0; c < D; ++c)
        slope += v_[0] * gradient_[c * P + D] * v_[position + D + r * D + c];
      rise += (face == r + 1 ? -1.0 : 1.0 / D) * slope;
    }
    return rise;
  }

  /// Adds weight × ∇ψ·G. About an axis the test function is ψ / y, and the hoop stress comes in.
  KOKKOS_INLINE_FUNCTION void add_tested(const T* w, const T* gradient,
                                         [[maybe_unused]] const T& spread, const T& weight,
                                         T* out) const {
    T g[D * C];
    if constexpr (revolves) {
      const T hoop = term_.flux(w, gradient, g, spread, added_), rate = weight * curvature_;
      for (int a = 1; a < C; ++a) out[a] -= rate * (a == 2 ? T(g[C + a] - hoop) : g[C + a]);
    } else if constexpr (Term::physical) {
      term_.flux(w, gradient, g, spread, added_);
    } else {
      term_.flux(w, gradient, g);
    }
    for (int k = 0; k < D * C; ++k) {
      T sum = inverse_[k / C * D] * g[k % C];
      for (int c = 1; c < D; ++c) sum += inverse_[k / C * D + c] * g[c * C + k % C];
      out[C + k] = weight * sum;
    }
  }

  const Term& term_;
  const T* v_;
  T volume_;          ///< det J, which is negative for a neighbour: see DiffusionTables.
  T inverse_[D * D];  ///< ∂ξ/∂x
  T w_[P], gradient_[D * P];
  T curvature_ = 0.0, spread_ = 0.0;  ///< 1 / y and v / y, about an axis.
  T added_ = 0.0;                     ///< Viscosity.
};

}  // namespace rankine::kernels
