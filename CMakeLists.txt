cmake_minimum_required(VERSION 3.22)
project(rankine VERSION 0.1.0 LANGUAGES C CXX
        DESCRIPTION "High-order implicit shock tracking")

option(RANKINE_NATIVE "Tune for the processor of this machine" ON)
option(RANKINE_SANITIZE "Build with AddressSanitizer and UBSan" OFF)
option(RANKINE_WARNINGS_AS_ERRORS "Fail the build on a warning in Rankine's own code" OFF)
option(RANKINE_BUILD_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(RANKINE_PRECOMPILE "Parse the headers of Eigen and Kokkos once" ON)

set(RANKINE_PYTHON "" CACHE FILEPATH "The Python to build the module for")
set(RANKINE_GPU "" CACHE STRING "cuda or hip, to refuse a Trilinos without that back end")

# Kokkos 5 raises this to 20 by itself.
if(NOT CMAKE_CXX_STANDARD OR CMAKE_CXX_STANDARD LESS 17 OR CMAKE_CXX_STANDARD EQUAL 98)
  set(CMAKE_CXX_STANDARD 17)
endif()
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
# The solver is of little use unoptimized. This leaves a parent project's build type alone.
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release)
endif()

include(GNUInstallDirs)
include(cmake/dependencies.cmake)
include(cmake/embed.cmake)

add_library(rankine_options INTERFACE)
target_include_directories(rankine_options INTERFACE include src kernels)
target_link_libraries(rankine_options INTERFACE Eigen3::Eigen fmt::fmt)
target_compile_options(rankine_options INTERFACE -Wall -Wextra -fno-math-errno -fno-semantic-interposition
                       $<$<BOOL:${RANKINE_WARNINGS_AS_ERRORS}>:-Werror>
                       $<$<BOOL:${RANKINE_NATIVE}>:-march=native>)
# From version 13 on, GCC sees such values inside the templates of Sacado and Eigen.
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_GREATER_EQUAL 13)
  target_compile_options(rankine_options INTERFACE -Wno-maybe-uninitialized)
endif()

target_link_options(rankine_options INTERFACE
                    LINKER:--version-script=${PROJECT_SOURCE_DIR}/cmake/hide_eigen.map)
if(RANKINE_SANITIZE)
  set(sanitizers -fsanitize=address,undefined -fno-sanitize-recover=all)
  target_compile_options(rankine_options INTERFACE ${sanitizers})
  target_link_options(rankine_options INTERFACE ${sanitizers})
endif()

# rankine_layer(NAME FOLDER [DEPENDENCY...]): one static library for each layer of the design.
function(rankine_layer name folder)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  add_library(rankine_${name} STATIC ${sources})
  target_link_libraries(rankine_${name} PUBLIC rankine_options ${ARGN})
endfunction()

rankine_layer(kernels kernels rankine_trilinos)
rankine_layer(basis src/basis)
rankine_layer(mesh src/mesh rankine_basis)
rankine_layer(geometry src/geometry rankine_mesh)
rankine_layer(parallel src/parallel rankine_kernels rankine_metis)
rankine_layer(dg src/dg rankine_parallel rankine_mesh)
rankine_layer(linear src/linear rankine_dg)
rankine_layer(optimize src/optimize rankine_parallel)
rankine_layer(remeshing src/remeshing rankine_kernels rankine_mesh)
rankine_layer(waves src/waves rankine_dg rankine_remeshing)
rankine_layer(adapt src/adapt rankine_waves rankine_geometry)
rankine_layer(tracking src/tracking rankine_optimize rankine_linear rankine_adapt)
rankine_layer(paper src/paper rankine_tracking)
rankine_layer(outputs src/outputs rankine_tracking)
rankine_layer(driver src/driver rankine_paper rankine_outputs)
rankine_layer(post src/post rankine_driver)
rankine_layer(formats src/formats rankine_post rankine_geometry rankine_gmsh nlohmann_json::nlohmann_json
              VTK::CommonCore VTK::CommonDataModel VTK::IOXML Iconv::Iconv ${CMAKE_DL_LIBS})
target_include_directories(rankine_formats SYSTEM PRIVATE ${PROJECT_BINARY_DIR}/generated ${CGNS_INCLUDE_DIR})
if(CGNS_LIBRARY)
  set_source_files_properties(src/formats/cgns_tree.cpp PROPERTIES COMPILE_DEFINITIONS RANKINE_CGNS)
endif()
rankine_layer(case src/case rankine_formats tomlplusplus::tomlplusplus)
rankine_layer(job src/job rankine_case)
add_library(rankine_api OBJECT src/api/case.cpp src/api/solution.cpp)
target_link_libraries(rankine_api PUBLIC rankine_job)

# The public library holds every layer and all of Kokkos, which a user's own law calls.
set(detail ${CMAKE_INSTALL_INCLUDEDIR}/rankine/detail)
add_library(rankine_library SHARED)
add_library(rankine::rankine ALIAS rankine_library)
set_target_properties(rankine_library PROPERTIES OUTPUT_NAME rankine EXPORT_NAME rankine
                      VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})
target_link_libraries(rankine_library PRIVATE rankine_api PUBLIC $<TARGET_NAME_IF_EXISTS:OpenMP::OpenMP_CXX>)
rankine_share_kokkos(rankine_library)
target_compile_features(rankine_library PUBLIC cxx_std_17)
target_include_directories(rankine_library SYSTEM INTERFACE
  "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include;${PROJECT_SOURCE_DIR}/kernels;${rankine_trilinos_headers}>"
  "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR};${detail}/kernels;${detail}/trilinos>")

file(GLOB program CONFIGURE_DEPENDS src/cli/*.cpp)
add_executable(rankine ${program})
target_include_directories(rankine PRIVATE ${PROJECT_BINARY_DIR}/generated)
target_link_libraries(rankine PRIVATE rankine_job CLI11::CLI11)
file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/generated/versions.inc
     CONTENT [[constexpr const char *own_version = "@PROJECT_VERSION@", *trilinos_version = "@Trilinos_VERSION@";]])

include(cmake/build_time.cmake)
if(RANKINE_GPU)
  include(cmake/gpu.cmake)
endif()
include(cmake/install.cmake)

if(RANKINE_BUILD_TESTS OR RANKINE_PYTHON)
  add_subdirectory(python)
endif()
if(RANKINE_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
  add_subdirectory(perf)
endif()
