#pragma once

#include <string>

#include "physics/instruction.hpp"

namespace rankine::io {

/// Compiles a formula in the named coordinates, or throws InputError with the place of the fault.
///
/// Expression libraries evaluate on doubles on the host. Kernels need exact derivatives on the
/// device, which is why formulas are compiled here to code that kernels/physics/formula.hpp runs.
kernels::Formula parse_formula(const std::string& text,
                               const std::vector<std::string>& coordinates);

}  // namespace rankine::io
