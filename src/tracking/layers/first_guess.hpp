// How a viscous flow starts, where no inviscid solution guides its layers.
#pragma once

#include "dg/physics.hpp"
#include "mesh/mesh.hpp"

namespace rankine::tracking {

/// The Reynolds number on the no-slip walls' extent, of the mean cell. 0 if there are none.
double wall_reynolds(const dg::Model& model, const mesh::Mesh& mesh);

/// Brings an inviscid flow to the state of its no-slip walls, over about the thickness of a laminar
/// layer at that Reynolds number. The pressure stays. Left to slip, the gas would first be heated
/// by the walls' penalty, and Newton's steps would fail.
void guess_layers(const dg::Model& model, double reynolds, mesh::Mesh& mesh);

}  // namespace rankine::tracking
