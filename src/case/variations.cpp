// add_variations() of steps.hpp.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "case/first_mesh.hpp"
#include "case/steps.hpp"
#include "rankine/error.hpp"

namespace rankine::cases {
namespace {

using Patches = std::vector<mesh::Patch>;

/// The equations' data are exact to rounding, and a curve only to the error of its pieces.
constexpr double flow_step = 1e-6, shape_step = 1e-4;
/// A parameter that is nearer to 0 takes the step of this.
constexpr double least_parameter = 0.01;

Setup vary(const CaseFile& file, const Supplies& supplies, const std::string& key, double value,
           const std::vector<std::string>& without = {}) {
  return make_setup(
      file.with({"output.derivatives=false", "output.probes=[]", fmt::format("{}={}", key, value)},
                without),
      [](const std::string&) {}, supplies);
}

/// Of a surface, that of its bounding box.
Row middle_of(const mesh::Patch& patch) {
  if (patch.surface.pieces().empty()) return patch.curve.at(patch.curve.length() / 2).position;
  Row low = patch.surface.pieces()[0].row(0), high = low;
  for (const Matrix& piece : patch.surface.pieces()) {
    low = low.cwiseMin(piece.colwise().minCoeff());
    high = high.cwiseMax(piece.colwise().maxCoeff());
  }
  return (low + high) / 2;
}

/// Those of `changed`, in the units and the order of `setup`. Null if they are not the same ones.
std::shared_ptr<const Patches> match_patches(const Setup& setup, Setup changed) {
  const post::Units &own = setup.units, &other = changed.units;
  mesh::rescale(changed.mesh, other.solver_position(own.origin),
                own.length.cwiseQuotient(other.length));
  Patches left = *changed.mesh.patches;
  if (left.size() != setup.mesh.patches->size()) return nullptr;
  auto matched = std::make_shared<Patches>();
  for (const mesh::Patch& patch : *setup.mesh.patches) {
    const Row middle = middle_of(patch);
    const auto distance = [&](const mesh::Patch& far) {
      return far.group == patch.group ? (middle_of(far) - middle).norm() : HUGE_VAL;
    };
    const auto nearest = std::min_element(
        left.begin(), left.end(), [&](auto& a, auto& b) { return distance(a) < distance(b); });
    if (nearest->group != patch.group) return nullptr;
    matched->push_back(std::move(*nearest));
    left.erase(nearest);
  }
  return matched;
}

void vary_shape(const CaseFile& file, const Supplies& supplies, const std::string& name,
                Setup& setup) {
  const Value given = file["parameters." + name];
  if (name == "mach" || name == "angle" || name == "sideslip")
    given.reject("has the name of a derivative of the free stream. Rename it");
  const double size = shape_step * std::max(std::abs(given.number), least_parameter);
  for (const double step : {size, -size}) {
    const auto patches =
        match_patches(setup, vary(file, supplies, given.path, given.number + step));
    if (patches) return setup.variations.push_back({name, step, {}, patches});
  }
  given.reject("has no derivative here, since any change of it adds a corner or removes one");
}

}  // namespace

void add_variations(const CaseFile& file, Supplies supplies, std::shared_ptr<const FirstMesh> first,
                    Setup& setup) {
  supplies.kept = nullptr;
  for (const auto& parameter : file.parameters())
    vary_shape(file, supplies, parameter.first, setup);
  // The far field must stay where it is, whatever the Mach number.
  auto same = std::make_shared<FirstMesh>(*first);
  same->pinned = true;
  first = same;
  supplies.kept = &first;
  const auto vary_stream = [&](const std::string& name, double value, double step,
                               const std::vector<std::string>& without = {}) {
    setup.variations.push_back({name, step,
                                std::make_shared<Setup>(vary(file, supplies, "freestream." + name,
                                                             value + step, without))});
  };
  // Each step is toward the middle of the key's range.
  const double mach = setup.freestream->mach;
  vary_stream("mach", mach, -flow_step * mach, {"freestream.speed"});
  for (const std::string name : {"angle", "sideslip"}) {
    if (setup.axisymmetric || (name == "sideslip" && setup.dimension < 3)) continue;
    const double value = file["freestream." + name].number;
    const std::vector<std::string>& types = setup.condition_names;
    if (name == "sideslip" &&
        (setup.solid ? setup.request.mirrored
                     : std::count(types.begin(), types.end(), "symmetry") > 0))
      continue;
    vary_stream(name, value, -std::copysign(flow_step * 180 / M_PI, value));
  }
}

}  // namespace rankine::cases
