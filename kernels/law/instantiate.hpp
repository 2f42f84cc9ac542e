#pragma once

#include "element/jacobian.hpp"
#include "element/matrix_free.hpp"
#include "element/residual.hpp"
#include "element/safeguard.hpp"
#include "element/validity.hpp"
#include "law/interface.hpp"

namespace rankine::kernels {

template <class Law, class = void>
inline constexpr bool has_added_dissipation = false;
template <class Law>
inline constexpr bool has_added_dissipation<Law, std::void_t<decltype(Law::added_dissipation)>> =
    true;

/// The same member under its name in version 0.1, which a user's law may have.
template <class Law, class = void>
inline constexpr bool has_caution = false;
template <class Law>
inline constexpr bool has_caution<Law, std::void_t<decltype(Law::caution)>> = true;

template <class Law, class = void>
inline constexpr bool has_physical = false;
template <class Law>
inline constexpr bool has_physical<Law, std::void_t<decltype(&Law::physical)>> = true;

/// The kernels of a law, as physics/law.hpp describes one.
template <class Law>
class KernelsOf final : public LawKernels {
 public:
  explicit KernelsOf(const Law& law) : law_(law) {}

  int dimension() const override { return Law::dimension; }
  int components() const override { return Law::components; }

  std::shared_ptr<const LawKernels> with_added_dissipation(
      [[maybe_unused]] double level) const override {
    auto copy = std::make_shared<KernelsOf>(law_);
    if constexpr (has_added_dissipation<Law>) copy->law_.added_dissipation = level;
    if constexpr (has_caution<Law>) copy->law_.caution = level;
    return copy;
  }

  bool admissible(const double* u) const override { return law_.admissible(u); }
  bool physical(const double* u) const override {
    if constexpr (has_physical<Law>) {
      return law_.physical(u);
    } else {
      return law_.admissible(u);
    }
  }
  void to_primitive(const double* u, double* w) const override { law_.to_primitive(u, w); }
  void from_primitive(const double* w, double* u) const override { law_.from_primitive(w, u); }
  void flux(const double* u, const double* n, double* f) const override { law_.flux(u, n, f); }
  double wave_speed(const double* u) const override { return law_.wave_speed(u); }

  void boundary_flux(BoundaryKind kind, const double* u, const double* data, const double* n,
                     double* f, double* jacobian) const override {
    constexpr int M = Law::components;
    Dual<M> state[M], given[M], normal[Law::dimension], flux[M];
    for (int a = 0; a < M; ++a) {
      state[a] = Dual<M>(M, a, u[a]);
      given[a] = data[a];
    }
    for (int c = 0; c < Law::dimension; ++c) normal[c] = n[c];
    law_.boundary_flux(kind, state, given, normal, flux);
    for (int a = 0; a < M; ++a) {
      f[a] = flux[a].val();
      for (int b = 0; b < M; ++b) jacobian[a * M + b] = flux[a].fastAccessDx(b);
    }
  }

  void evaluate(const Elements& elements, const Vector& z, const Residuals& out) const override {
    residual(law_, elements, z, out);
  }

  void linearize(const Elements& elements, const Vector& z, const Blocks& out) const override {
    jacobian(law_, elements, z, out);
  }

  void multiply(const Elements& elements, const Vector& z, const Product& product) const override {
    multiply_matrix_free(law_, elements, z, product);
  }
  void count_faults(const Elements& elements, const Vector& z,
                    const Vector& faults) const override {
    validity(law_, elements, z, faults);
  }

  void safeguard(const Elements& elements, const Vector& from, const Vector& to,
                 double reach) const override {
    kernels::safeguard(law_, elements, from, to, reach);
  }

 private:
  Law law_;
};

template <class Law>
std::shared_ptr<const LawKernels> instantiate(const Law& law) {
  return std::make_shared<KernelsOf<Law>>(law);
}

}  // namespace rankine::kernels
