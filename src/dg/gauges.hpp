// Binds faces of a mesh's boundary to the kernel of element/gauges.hpp.
#pragma once

#include "dg/physics.hpp"
#include "mesh/topology.hpp"
#include "physics/gauge_layout.hpp"

namespace rankine::kernels {
struct Gauges;
}

namespace rankine::dg {

namespace gauge = kernels::gauge;

/// What forces and moments are measured from.
struct Datum {
  double pressure = 0;
  Row origin = {};              ///< Empty for 0.
  Formula depth = constant(1);  ///< Weighs each integrand, as 2π y does about an axis.
};

struct Readings {
  Matrix values;  ///< (face, quantity)
  Matrix slopes;  ///< (face × quantity, its cell's u and then x), if they were asked for.
};

/// For a steady gas.
Readings read_gauges(const Model& model, const mesh::Mesh& mesh,
                     const std::vector<mesh::Side>& faces, const Datum& datum,
                     bool with_slopes = false);

/// A point of a face, in its cell's reference coordinates.
struct Spot {
  mesh::Side side;
  Matrix reference;
};

/// The shear and the heat flux at a point of a no-slip wall, as `force` and `heat`, projected as in
/// wall_flux.hpp. The readings add up to the mean over the faces that meet there.
Readings read_wall_point(const Model& model, const mesh::Mesh& mesh, const std::vector<Spot>& spots,
                         bool with_slopes = false);

/// The part of those which is compiled for each gas, under laws/.
void launch_gauges(const Gas& gas, const kernels::Gauges& gauges);

}  // namespace rankine::dg
