# What keeps the first build short.

# These instantiate thousands of Trilinos templates and hold no hot loop, so -O1 halves their
# build time at no cost. GCC reports uninitialized values inside those templates, system headers
# though they are.
set_source_files_properties(
  src/linear/tpetra_solvers.cpp src/linear/gmres.cpp src/parallel/halo.cpp
  PROPERTIES SKIP_PRECOMPILE_HEADERS ON COMPILE_OPTIONS
  "$<$<CONFIG:Release>:-O1>;$<$<BOOL:${RANKINE_SANITIZE}>:-O0$<SEMICOLON>-g0>;$<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>")
# Where Trilinos has Epetra, Amesos2 includes it, and its headers warn that they are deprecated.
set_property(SOURCE src/linear/tpetra_solvers.cpp APPEND PROPERTY COMPILE_OPTIONS -Wno-cpp)
# GCC 15 finds an error in a template of Trilinos 13 that nothing instantiates.
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_GREATER_EQUAL 15)
  set_property(SOURCE src/linear/tpetra_solvers.cpp APPEND PROPERTY COMPILE_OPTIONS -Wno-template-body)
endif()
# The first of them includes these.
set_source_files_properties(src/linear/ifpack2_lu.cpp src/linear/direct.cpp src/linear/schwarz.cpp
                            PROPERTIES HEADER_FILE_ONLY ON)

# The scalar laws and the paper's viscosity serve problems of a few dozen elements.
set_source_files_properties(src/dg/laws/scalar.cpp src/dg/laws/laplacian.cpp PROPERTIES
                            SKIP_PRECOMPILE_HEADERS ON COMPILE_OPTIONS $<$<CONFIG:Release>:-O1>)

# GCC spends a tenth of its time on collecting garbage, which most files then never need. In kB.
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND NOT RANKINE_GPU)
  target_compile_options(rankine_options INTERFACE --param=ggc-min-heapsize=1000000)
endif()

# Reading cases and writing results take little of a run.
foreach(target rankine_formats rankine_case rankine_job rankine_api rankine)
  target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-O1>)
endforeach()
# At that level GCC takes Eigen's comma initializer to leave a matrix unset.
set_source_files_properties(src/formats/group_sheet.cpp src/formats/picture.cpp PROPERTIES COMPILE_OPTIONS
                            $<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>)

# The linker keeps the first copy of each template that it meets. Copies from -O1 are slower and round
# differently, so the optimized layers go first, and the tests compute what the program does.
function(rankine_link_solver_first target)
  if(RANKINE_GPU)
    return()
  endif()
  foreach(layer basis mesh geometry remeshing waves adapt dg optimize tracking paper outputs driver post)
    list(APPEND archives $<TARGET_FILE:rankine_${layer}>)
  endforeach()
  target_link_options(${target} PRIVATE -Wl,--whole-archive ${archives} -Wl,--no-whole-archive)
endfunction()
rankine_link_solver_first(rankine)

# Parsing these headers is half the time of most files.
function(rankine_reuse_headers source)
  foreach(target IN LISTS ARGN)
    if(precompile)
      target_precompile_headers(${target} REUSE_FROM ${source})
      # A program would get -fPIE, for which that header is not valid.
      target_compile_options(${target} PRIVATE $<$<STREQUAL:$<TARGET_PROPERTY:TYPE>,EXECUTABLE>:-fPIC>)
    endif()
  endforeach()
endfunction()

if(RANKINE_PRECOMPILE AND CMAKE_CXX_COMPILER_ID STREQUAL GNU AND NOT RANKINE_GPU)
  set(precompile ON)
  set(headers <Eigen/Core> <Eigen/Geometry> <Eigen/SparseCore> <fmt/format.h> <filesystem> <map>
              <memory> <optional> <set>)
  target_precompile_headers(rankine_basis PRIVATE ${headers})
  target_precompile_headers(rankine_mesh REUSE_FROM rankine_basis)
  target_precompile_headers(rankine_geometry REUSE_FROM rankine_basis)
  # From version 13 on, GCC refuses a header that was compiled at another level of optimization.
  foreach(target rankine_parallel rankine_formats)
    target_precompile_headers(${target} PRIVATE ${headers} <Kokkos_Core.hpp>)
  endforeach()
  # ccache must see which precompiled header a file was given.
  target_compile_options(rankine_options INTERFACE -fpch-preprocess)
endif()
rankine_reuse_headers(rankine_parallel rankine_dg rankine_linear rankine_optimize rankine_remeshing rankine_waves
                      rankine_adapt rankine_tracking rankine_paper rankine_outputs rankine_driver rankine_post)
rankine_reuse_headers(rankine_formats rankine_case rankine_job rankine_api rankine)
