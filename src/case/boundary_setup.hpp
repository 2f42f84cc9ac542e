// Reads states and boundary conditions from a case file, in the user's units.
#pragma once

#include "case/build.hpp"

namespace rankine::cases {

/// The primitive variables that a section such as "exact" gives; empty if it gives none.
std::vector<kernels::Formula> read_state(const CaseFile& file, const Setup& setup,
                                         const std::string& section);

/// Matches the case's conditions to the mesh's groups, and fills in the setup's groups, condition
/// names and conditions. `defaults` has the types of groups that the case may leave out. The first
/// `parts` groups take the condition of `body` if they have none.
void read_conditions(const CaseFile& file, const mesh::RawMesh& raw,
                     const std::map<std::string, std::string>& defaults, int parts, Setup& setup);

/// Gives the conditions that a mesh file states to those of its groups whose faces have none yet.
void take_stated_conditions(const CaseFile& file, const mesh::RawMesh& raw,
                            const formats::Statements& stated, const Notice& notice, Setup& setup);

inline std::string default_wall(const Setup& setup) {
  return setup.equations == "navier_stokes" ? "no_slip_wall" : "slip_wall";
}

}  // namespace rankine::cases
