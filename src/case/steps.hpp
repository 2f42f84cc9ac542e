// The steps of make_setup(), in their order, but for those of first_mesh.hpp. Each fills in more of
// the Setup, or throws InputError.
#pragma once

#include "case/build.hpp"

namespace rankine::cases {

Row to_row(const std::vector<double>& values);

/// The law, its source and the exact solution, in the user's units.
void read_physics(const CaseFile& file, const std::shared_ptr<const kernels::LawKernels>& custom,
                  Setup& setup);

/// Empty if the case gives none. The law must be a gas.
std::optional<post::Freestream> read_freestream(const CaseFile& file, const Setup& setup);
/// Turns it by the offsets that the mesh file gives.
void offset_freestream(const CaseFile& file, const formats::Statements& stated,
                       const Notice& notice, Setup& setup);

/// Refuses a primitive state of equilibrium air that lies outside its fits. `what` names it.
void check_air(const CaseFile& file, const Setup& setup, const Row& state, const std::string& what);

/// The settings that do not depend on units.
void read_settings(const CaseFile& file, Setup& setup);

/// The mesh and its boundary conditions, in the user's units.
void assemble_mesh(const CaseFile& file, const FirstMesh& first, const Notice& notice,
                   Setup& setup);

/// The viscosity of a gas, in the user's units. It needs the reference length.
void read_transport(const CaseFile& file, Setup& setup);

/// Chooses the units, turns the mesh and the data into them, and makes the first guess.
void scale_problem(const CaseFile& file, Setup& setup);

/// That part of it which turns the viscosity into the units.
void scale_transport(Setup& setup);

/// The settings that have units.
void read_scaled_settings(const CaseFile& file, Setup& setup);

/// What the outputs are measured by, and how accurate they must be.
void read_outputs(const CaseFile& file, Setup& setup);

/// One for each parameter that the coefficients have a slope in.
void add_variations(const CaseFile& file, Supplies supplies, std::shared_ptr<const FirstMesh> first,
                    Setup& setup);

/// The points of a key, which must lie in the mesh, in the user's units.
std::vector<Row> read_points(const Value& points, const Setup& setup);

}  // namespace rankine::cases
