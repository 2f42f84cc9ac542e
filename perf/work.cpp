#include "work.hpp"

#include "element/point_fluxes.hpp"
#include "physics/euler.hpp"

namespace rankine::perf {
namespace {

using kernels::Shape;
using Law = kernels::Euler<2>;
constexpr double d = 2, m = 4;

struct Counted {
  KOKKOS_FUNCTION Counted(double number = 0) : value(number) {}

  KOKKOS_FUNCTION static Counted counted(double number) {
#if !defined(__CUDA_ARCH__) && !defined(__HIP_DEVICE_COMPILE__)
    ++flops;
#endif
    return number;
  }

  friend KOKKOS_FUNCTION Counted operator+(Counted a, Counted b) {
    return counted(a.value + b.value);
  }
  friend KOKKOS_FUNCTION Counted operator-(Counted a, Counted b) {
    return counted(a.value - b.value);
  }
  friend KOKKOS_FUNCTION Counted operator*(Counted a, Counted b) {
    return counted(a.value * b.value);
  }
  friend KOKKOS_FUNCTION Counted operator/(Counted a, Counted b) {
    return counted(a.value / b.value);
  }
  friend KOKKOS_FUNCTION Counted operator-(Counted a) { return -a.value; }
  friend KOKKOS_FUNCTION Counted sqrt(Counted a) { return counted(std::sqrt(a.value)); }
  friend KOKKOS_FUNCTION Counted value_of(Counted a) { return a; }
  friend KOKKOS_FUNCTION bool operator>(Counted a, Counted b) { return a.value > b.value; }
  KOKKOS_FUNCTION Counted& operator+=(Counted b) { return *this = *this + b; }

  static inline double flops = 0;
  double value;
};

double volume_flux() {
  const Counted v[] = {1, 0.9, 0.3, 2.5, 1, 0.1, 0.2, 1};
  Counted f[8];
  Counted::flops = 0;
  kernels::VolumePoint<Law>::flux(Law{}, v, f);
  return Counted::flops;
}

/// At a face across which the flow is subsonic.
double face_flux() {
  const Counted v[] = {1, 0.9, 0.3, 2.5, -0.6, 0.8, 1.01, 0.9, 0.3, 2.5};
  Counted f[8];
  Counted::flops = 0;
  kernels::FacePoint<Law>::interior_flux(Law{}, 0, v, f);
  return Counted::flops;
}

double interpolation(const Shape& s) {
  return 2 * s.points * (s.solution_nodes * m + s.geometry_nodes * d * d) +
         2 * s.all_face_points() * (2 * s.face_solution_nodes * m + s.face_geometry_nodes * d);
}

double testing(const Shape& s) {
  return 2 * m *
         (s.test_modes * s.points * d + (s.test_modes + s.solution_nodes) * s.all_face_points());
}

double differentiation(const Shape& s) {
  return s.points * volume_flux() * (1 + m) + s.all_face_points() * face_flux() * (1 + 2 * m + d);
}

/// One vector's entries for an element, which shares half of its nodes; and their indices.
double input(const Shape& s) {
  return 8 * (s.constraint_rows() + s.geometry_nodes * d / 2) + 4 * s.columns();
}

double rows(const Shape& s) { return s.constraint_rows() + s.objective_rows(); }

}  // namespace

Work residual_work(const Shape& s) {
  return {
      interpolation(s) + s.points * volume_flux() + s.all_face_points() * face_flux() + testing(s),
      input(s) + 8 * rows(s)};
}

Work jacobian_work(const Shape& s) {
  const double inside =
      s.test_modes * s.points * m * ((d + s.solution_nodes) * m + s.geometry_nodes * d);
  const double around = (s.test_modes + s.solution_nodes) * s.all_face_points() * m *
                        (2 * s.face_solution_nodes * m + s.face_geometry_nodes * d);
  return {interpolation(s) + differentiation(s) + 2 * (inside + around),
          input(s) + 8 * rows(s) * s.columns()};
}

Work stored_product_work(const Shape& s) {
  const double entries = rows(s) * s.columns() + s.geometry_nodes * s.geometry_nodes;
  return {4 * entries, 8 * entries + 2 * input(s) + 16 * s.constraint_rows()};
}

Work matrix_free_product_work(const Shape& s) {
  const double links = 2 * m * (s.points * d * (m + d) + s.all_face_points() * 2 * (2 * m + d));
  return {3 * interpolation(s) + differentiation(s) + 2 * (links + testing(s)),
          3 * input(s) + 16 * s.constraint_rows() + 8 * s.geometry_nodes * (s.geometry_nodes + d)};
}

}  // namespace rankine::perf
