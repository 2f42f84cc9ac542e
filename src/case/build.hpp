// Turns a case file into the problem that the solver sees.
#pragma once

#include "case/case_file.hpp"
#include "formats/cell_list.hpp"
#include "post/setup.hpp"

namespace rankine::cases {

using formats::Notice;
using post::Setup;

/// A mesh as it comes from its source, in the user's units.
struct FirstMesh;

/// What a program may give beside the keys.
struct Supplies {
  std::shared_ptr<const kernels::LawKernels> law = {};  ///< For physics.equations = "custom".
  std::shared_ptr<const formats::CellList> cells = {};  ///< In place of mesh.file.
  /// If this is not null, the mesh is kept in it for the next case, which may differ only in its
  /// free stream.
  std::shared_ptr<const FirstMesh>* kept = nullptr;
};

/// Throws InputError on anything in the case or its mesh that would keep it from being solved.
Setup make_setup(const CaseFile& file, const Notice& notice, const Supplies& supplies = {});

}  // namespace rankine::cases
