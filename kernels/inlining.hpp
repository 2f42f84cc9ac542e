// Hints to the compiler, for the pointwise code.
#pragma once

#include <Kokkos_Macros.hpp>

// A pointwise function is fastest as one body, with no calls and no loops over its small arrays.
#if defined(__CUDACC__) || defined(__HIPCC__)
#define RANKINE_FLATTEN KOKKOS_INLINE_FUNCTION
#define RANKINE_UNROLL
#else
#define RANKINE_FLATTEN __attribute__((flatten)) inline
#define RANKINE_UNROLL _Pragma("GCC unroll 16")
#endif

/// For a rare path, which would otherwise crowd the registers of the common one.
#define RANKINE_APART __attribute__((noinline)) KOKKOS_FUNCTION
