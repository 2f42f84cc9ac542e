// The steps of make_setup(), in their order. Each fills in more of the Setup, or throws InputError.
#pragma once

#include "io/setup.hpp"

namespace rankine::io {

Row to_row(const std::vector<double>& values);

/// The dimension, and the mesh file if the case has one.
std::unique_ptr<GmshFile> open_mesh(const CaseFile& file, Setup& setup);

/// The law, its source and the exact solution, in the user's units.
void read_physics(const CaseFile& file, const std::shared_ptr<const kernels::LawKernels>& custom,
                  Setup& setup);

/// The settings that do not depend on units.
void read_settings(const CaseFile& file, Setup& setup);

/// The mesh and its boundary conditions, in the user's units.
void read_mesh(const CaseFile& file, const GmshFile* source, const Notice& notice, Setup& setup);

/// Chooses the units, turns the mesh and the data into them, and makes the first guess.
void scale_problem(const CaseFile& file, Setup& setup);

/// The settings that have units.
void read_scaled_settings(const CaseFile& file, Setup& setup);

/// The points of a key, which must lie in the mesh, in the user's units.
std::vector<Row> read_points(const Value& points, const Setup& setup);

}  // namespace rankine::io
