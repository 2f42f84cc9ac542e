#pragma once

#include <map>
#include <string>

#include "physics/instruction.hpp"

namespace rankine::cases {

/// Formulas by name, in lower case.
using Definitions = std::map<std::string, std::string>;

/// Whether a word can be defined: it is a name, and not that of a function or a variable.
bool is_free_name(const std::string& word);

/// Compiles a formula in the named variables, or throws InputError with the place of the fault.
///
/// Expression libraries evaluate on doubles on the host. Kernels need exact derivatives on the
/// device, which is why formulas are compiled here to code that kernels/physics/formula.hpp runs.
kernels::Formula parse_formula(const std::string& text, const std::vector<std::string>& variables,
                               const Definitions& definitions = {});

}  // namespace rankine::cases
