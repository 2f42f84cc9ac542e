// These three need the same templates of Tpetra, which take minutes to compile, so they are
// compiled as one. The first declares overloads that must come before any header of Ifpack2.

// AdditiveSchwarz calls this only for a subdomain solver that it must find by name. It would
// compile every preconditioner of Ifpack2, so the Trilinos of scripts/setup leaves it out.
namespace Ifpack2::Details {
__attribute__((weak)) void registerLinearSolverFactory();
}

// NOLINTBEGIN(bugprone-suspicious-include)
// clang-format off
#include "linear/ifpack2_lu.cpp"
#include "linear/schwarz.cpp"
#include "linear/direct.cpp"
// clang-format on
// NOLINTEND(bugprone-suspicious-include)
