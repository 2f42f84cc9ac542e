// Pointwise geometry of a simplex. Matrices are row-major, with J[c * D + r] = ∂x_c/∂ξ_r.
#pragma once

#include "element/data.hpp"
#include "physics/scalar.hpp"

namespace rankine::kernels {

/// Row r of adj J = det J · J⁻¹: the area-weighted normal of the surface ξ_r = constant.
template <int D, class T>
KOKKOS_INLINE_FUNCTION void adjugate_row(const T* jacobian, int r, T* n) {
  if constexpr (D == 1) {
    n[0] = 1.0;
  } else if constexpr (D == 2) {
    const double sign = r == 0 ? 1.0 : -1.0;
    n[0] = sign * jacobian[3 - r];
    n[1] = -sign * jacobian[1 - r];
  } else {
    const int s = (r + 1) % 3, t = (r + 2) % 3;
    for (int c = 0; c < 3; ++c) {
      const T* a = jacobian + 3 * ((c + 1) % 3);
      const T* b = jacobian + 3 * ((c + 2) % 3);
      n[c] = a[s] * b[t] - a[t] * b[s];
    }
  }
}

template <int D, class T>
KOKKOS_INLINE_FUNCTION T determinant(const T* jacobian) {
  T n[D];
  adjugate_row<D>(jacobian, 0, n);
  T sum = n[0] * jacobian[0];
  for (int c = 1; c < D; ++c) sum += n[c] * jacobian[c * D];
  return sum;
}

/// The outward, area-weighted normal of a face from its D − 1 tangents, stored one after another.
template <int D, class T>
KOKKOS_INLINE_FUNCTION void face_normal(const T* tangents, int face, T* n) {
  if constexpr (D == 1) {
    n[0] = face == 0 ? 1.0 : -1.0;
  } else if constexpr (D == 2) {
    n[0] = tangents[1];
    n[1] = -tangents[0];
  } else {
    for (int c = 0; c < 3; ++c) {
      const int a = (c + 1) % 3, b = (c + 2) % 3;
      n[c] = tangents[a] * tangents[3 + b] - tangents[b] * tangents[3 + a];
    }
  }
}

/// J from the element's nodes x and the basis gradients (node, axis) at one point.
template <int D>
KOKKOS_INLINE_FUNCTION void map_jacobian(const double* x, const double* gradient, int nodes,
                                         double* jacobian) {
  for (int k = 0; k < D * D; ++k) jacobian[k] = 0;
  for (int j = 0; j < nodes; ++j) {
    for (int c = 0; c < D; ++c) {
      for (int r = 0; r < D; ++r) jacobian[c * D + r] += x[j * D + c] * gradient[j * D + r];
    }
  }
}

/// G = J · target⁻¹: the gradient of the map from the undistorted element.
template <int D, class T>
KOKKOS_INLINE_FUNCTION void relative_jacobian(const T* jacobian, const double* inverse_target,
                                              T* g) {
  for (int c = 0; c < D; ++c) {
    for (int k = 0; k < D; ++k) {
      g[c * D + k] = jacobian[c * D] * inverse_target[k];
      for (int r = 1; r < D; ++r) g[c * D + k] += jacobian[c * D + r] * inverse_target[r * D + k];
    }
  }
}

/// Copies the element's local columns of z into `local`, and waits for the team.
KOKKOS_INLINE_FUNCTION void gather(const Team& team, const Elements& elements, const Vector& z,
                                   double* local) {
  const int e = team.league_rank();
  Kokkos::parallel_for(Kokkos::TeamThreadRange(team, elements.shape.columns()),
                       [&](int c) { local[c] = z(elements.column(e, c)); });
  team.team_barrier();
}

/// sum = Σ_s weight(s) data[s * stride + (0..Width)], added to what `sum` holds.
template <int Width, class Weight>
KOKKOS_INLINE_FUNCTION void accumulate(int count, const Weight& weight, const double* data,
                                       double* sum, int stride = Width) {
  for (int s = 0; s < count; ++s) {
    const double w = weight(s);
    for (int k = 0; k < Width; ++k) sum[k] += w * data[s * stride + k];
  }
}

}  // namespace rankine::kernels
