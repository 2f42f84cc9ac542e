// The term that captures the waves of a gas which no face lies on. It is a viscosity that vanishes
// on the element's faces, so it couples no neighbours, conserves, and lets a tracked jump stand:
//
//   r(mode, component) += σ(u) k (k + d) × that mode of (ρ, ρv, ρH),
//
// where k is the mode's degree. With ρH in place of ρE, a uniform total enthalpy stays so. σ is the
// rate at which waves cross the element, times a smooth function of three signs of trouble:
//
// - the part of log p that is not of a lower degree, as in Persson and Peraire (2006). Boundary
//   layers and slip lines leave the pressure smooth, and so get no viscosity, unless the entropy is
//   given a weight too;
// - a density that comes near zero somewhere;
// - a pressure whose bounds fall under zero.
//
// σ is exactly 0 under their onsets, and its derivatives are exact.
#pragma once

#include "element/data.hpp"

namespace rankine::kernels {

struct Capturing {
  double gamma = 1.4;         ///< Estimates p as (γ − 1) ρ e.
  bool unsteady = false;      ///< Whether the last coordinate is time.
  double onset = 0;           ///< Of the root mean square of the rough part of log p.
  double gain = 0;            ///< The strength, over the excess of that.
  double entropy = 0;         ///< What the rough part of s / c_v counts for beside that.
  Array<double**> samples;    ///< (sample, node)
  Array<double**> high_pass;  ///< (sample, sample): takes out the polynomial of the lower degree.
  Array<double**> modes;      ///< (mode, node): k (k + d) times the mass matrix.
};

void add_capturing(const Elements& elements, const Capturing& term, const Vector& z,
                   const Residuals& out);
void add_capturing_jacobian(const Elements& elements, const Capturing& term, const Vector& z,
                            const Blocks& out);
/// Adds the product with that Jacobian to both outputs.
void multiply_capturing(const Elements& elements, const Capturing& term, const Vector& z,
                        const Product& product);
/// out(element) = σ over the crossing rate.
void capturing_strength(const Elements& elements, const Capturing& term, const Vector& z,
                        const Vector& out);

}  // namespace rankine::kernels
