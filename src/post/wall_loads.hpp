// What a viscous gas does to its no-slip walls at points, in the user's units.
#pragma once

#include "outputs/probes.hpp"
#include "post/setup.hpp"

namespace rankine::post {

struct WallLoad {
  double heat_flux = 0;  ///< Into the wall.
  Row shear;             ///< The force along it, for a unit area.
  /// q / (ρ U c_p (T₀ − T_w)), and the shear over ρ U² / 2, negative where it points against the
  /// stream. Both are 0 if there is no free stream.
  double stanton = 0, skin_friction = 0;
};

bool is_no_slip(const Setup& setup, const mesh::Mesh& mesh, mesh::Side side);

/// At points of a wall face, in its cell's reference coordinates. All is 0 on a slip wall.
std::vector<WallLoad> measure_wall_loads(const Setup& setup, const mesh::Mesh& mesh,
                                         mesh::Side side, const Matrix& points);

/// The error bar of those, anywhere on the face.
WallLoad wall_load_bar(const Setup& setup, const mesh::Mesh& mesh,
                       const outputs::Estimate& estimate, mesh::Side side);

WallLoad load_at(const Setup& setup, const mesh::Mesh& mesh, const outputs::Probe& probe);
/// The error bar of that, from its own adjoints.
WallLoad bar_at(const Setup& setup, const mesh::Mesh& mesh, const outputs::Estimate& estimate,
                outputs::Probe probe);

}  // namespace rankine::post
