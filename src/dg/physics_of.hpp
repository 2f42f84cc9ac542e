#pragma once

#include "dg/element_kernels.hpp"
#include "dg/physics.hpp"
#include "optimize/knob.hpp"
#include "element/distortion.hpp"
#include "element/jacobian.hpp"
#include "element/residual.hpp"
#include "element/safeguard.hpp"
#include "element/validity.hpp"

namespace rankine::dg {

template <class Law, class = void>
constexpr bool has_caution = false;
template <class Law>
constexpr bool has_caution<Law, std::void_t<decltype(Law::caution)>> = true;

/// Instantiates the kernels for a law, as kernels/physics/law.hpp describes one.
template <class Law>
class PhysicsOf final : public Physics, private ElementKernels {
 public:
  explicit PhysicsOf(const Law& law) : law_(law) {}

  int dimension() const override { return Law::dimension; }
  int components() const override { return Law::components; }
  const ElementKernels& element_kernels() const override { return *this; }

  std::shared_ptr<const Physics> with_caution([[maybe_unused]] double caution) const override {
    Law law = law_;
    if constexpr (has_caution<Law>) { law.caution = caution; const bool z = caution >= 1; const bool steady = Law::components == 4;
    if (caution < 0) law.deficit = 0;
    law.suction = caution > 0 ? 1 : knob("SUC", 0);
    law.tuning = {steady ? (caution >= 1 ? knob("C0", 1) : caution >= 0.5 ? knob("C1", 0.5) : caution > 0 ? 0.1 : knob("CF", 0.1)) : 0, z ? knob("W0", 0) : knob("W", 0.2), z ? knob("B0", 0) : knob("B", 0.5), z ? knob("H0", 0) : caution >= 0.5 ? knob("H", 3) : knob("HF", 0), caution > 1 ? knob("AF", 0.7) : caution == 1 ? knob("AF0", 0) : 0}; }
    return std::make_shared<PhysicsOf>(law);
  }

  bool admissible(const Row& state) const override { return law_.admissible(state.data()); }
  double wave_speed(const Row& state) const override { return law_.wave_speed(state.data()); }

  Row to_primitive(const Row& state) const override {
    Row primitive(Law::components);
    law_.to_primitive(state.data(), primitive.data());
    return primitive;
  }

  Row from_primitive(const Row& primitive) const override {
    Row state(Law::components);
    law_.from_primitive(primitive.data(), state.data());
    return state;
  }

  Row flux(const Row& state, const Row& normal) const override {
    Row flux(Law::components);
    law_.flux(state.data(), normal.data(), flux.data());
    return flux;
  }

 private:
  void evaluate(const kernels::Elements& elements, const kernels::Vector& z,
                const kernels::Residuals& out) const override {
    kernels::residual(law_, elements, z, out);
    kernels::distortion<Law::dimension>(elements, z, out.objective);
  }

  void linearize(const kernels::Elements& elements, const kernels::Vector& z,
                 const kernels::Residuals& at_z, const kernels::Vector& damping,
                 const kernels::Blocks& out) const override {
    kernels::jacobian(law_, elements, z, out);
    kernels::distortion_jacobian<Law::dimension>(elements, z, at_z.objective, damping, out);
  }

  void count_faults(const kernels::Elements& elements, const kernels::Vector& z,
                    const kernels::Vector& faults) const override {
    kernels::validity(law_, elements, z, faults);
  }

  void safeguard(const kernels::Elements& elements, const kernels::Vector& from,
                 const kernels::Vector& to, double reach) const override {
    kernels::safeguard(law_, elements, from, to, reach);
  }

  Law law_;
};

template <class Law>
std::shared_ptr<const Physics> make_physics(const Law& law) {
  return std::make_shared<PhysicsOf<Law>>(law);
}

}  // namespace rankine::dg
