// Keeps the mesh fit for use while the optimizer squeezes elements onto shocks.
#pragma once

#include "dg/physics.hpp"
#include "mesh/topology.hpp"

namespace rankine::tracking {

struct Repairs {
  int collapses = 0, flips = 0, straightenings = 0;

  std::vector<int> culprits;  ///< The cells that needed repair, as they were numbered before it.

  bool any() const { return collapses + flips + straightenings > 0; }
  std::string describe() const;
};

/// For cells whose repair did harm: they stiffen, and may be crushed further.
void spare(const std::vector<int>& cells, mesh::Mesh& mesh);

/// From the kernels::Vital of each cell. False proves that repair() would find nothing to do.
bool may_need_repair(const mesh::Mesh& mesh, const Matrix& cell_measures);

/// Removes crushed cells by edge collapses and flips, and straightens those that are nearly
/// inverted. Vertices and faces that carry a jump are kept where there is a choice.
/// `doomed` names one more cell to remove, or is -1. On a mesh that was `cut` along the waves,
/// no face with a jump is flipped, and thin cells are as they should be.
Repairs repair(const dg::Physics& physics, mesh::Mesh& mesh, int doomed = -1, bool cut = false);

/// Moves each cell's field toward its mean until it is admissible throughout, with a margin;
/// `strictly`, until it is physical.
void restore_admissibility(const dg::Physics& physics, mesh::Mesh& mesh, bool strictly = false);

/// Refines where boundary faces stray from their curve, and returns the number of new cells. The
/// residual cannot see that error, and the optimizer would gladly blunt a nose to lower it.
/// A kink in the curve would draw refinement without end, so cells under `least_size` stay.
int resolve_boundary(const dg::Model& model, mesh::Mesh& mesh, double least_size);

/// Halves the edges that are far longer than those of the `first` mesh in the same place, and
/// returns the number of new cells. Finding a shock can leave one cell where the user asked for
/// several.
int split_stretched_edges(const dg::Physics& physics, const mesh::Mesh& first, mesh::Mesh& mesh);

/// Changes q. Where the truer boundary would invert a cell, its other faces give way.
/// Returns false if some cell stays invalid.
bool change_order(mesh::Mesh& mesh, int order);

/// Gives a new mesh these degrees, and the field of another. Returns false if a cell stays
/// inverted.
bool take_field(const mesh::Mesh& from, int degree, int order, mesh::Mesh& to);

}  // namespace rankine::tracking
