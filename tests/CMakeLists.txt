find_package(GTest REQUIRED)
find_package(Python3 REQUIRED COMPONENTS Interpreter)
include(GoogleTest)
if(RANKINE_GPU)
  # Listing the tests starts Kokkos, and the machine that builds them may have no GPU.
  set(CMAKE_GTEST_DISCOVER_TESTS_DISCOVERY_MODE PRE_TEST)
endif()

file(GLOB sources CONFIGURE_DEPENDS support/*.cpp */*_test.cpp)
if(NOT CGNS_LIBRARY)
  list(FILTER sources EXCLUDE REGEX "/cgns_test.cpp$")
endif()
add_executable(rankine_tests ${sources})
target_include_directories(rankine_tests PRIVATE . ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(rankine_tests PRIVATE rankine_api GTest::gtest GTest::gmock ${CGNS_LIBRARY})
target_include_directories(rankine_tests SYSTEM PRIVATE ${CGNS_INCLUDE_DIR})
rankine_link_solver_first(rankine_tests)
rankine_reuse_headers(rankine_formats rankine_tests)
# The work is done in the library, so the tests themselves are built for a short compile.
target_compile_options(rankine_tests PRIVATE $<$<CONFIG:Release>:-O1>)
# A file, since nvcc's wrapper garbles a definition in quotes.
file(CONFIGURE OUTPUT source_folder.inc CONTENT [["@PROJECT_SOURCE_DIR@"]])

# The example is built here too, so that warnings and lint reach it.
add_executable(traffic ${PROJECT_SOURCE_DIR}/examples/own_law/traffic.cpp)
target_link_libraries(traffic PRIVATE rankine::rankine rankine_options)
add_test(NAME Example.OwnLaw COMMAND traffic WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}/examples/own_law)

# ctest runs a test on each core, so each gets one thread unless it asks for more.
set(one_thread ENVIRONMENT OMP_NUM_THREADS=1 TIMEOUT 1200)
gtest_discover_tests(rankine_tests TEST_FILTER -Validation.* DISCOVERY_TIMEOUT 60 PROPERTIES ${one_thread})
# .ci/run takes this sample of the long tests: high degree, published forces, 3D, and laminar error bars.
set(sample CylinderReachesEightDigits Naca0012HasThePublishedForcesAtDegree4
           ConeAtIncidenceHasAConicalFlow ALaminarAirfoilsBarsHoldThePublishedForces)
list(TRANSFORM sample PREPEND Validation.)
list(JOIN sample : sample)
gtest_discover_tests(rankine_tests TEST_FILTER ${sample} DISCOVERY_TIMEOUT 60
                     PROPERTIES ${one_thread} LABELS validation_sample)
gtest_discover_tests(rankine_tests TEST_FILTER Validation.*-${sample} DISCOVERY_TIMEOUT 60
                     PROPERTIES ${one_thread} LABELS validation)
# The kernels as a GPU runs them, in teams of two threads that share scratch memory.
add_test(NAME Kernels.InGpuStyle COMMAND rankine_tests --gpu-style
         --gtest_filter=Residual.*:Derivatives.*:Operators.*:SparseLu.*:CellLu.*:Cholesky.*:KktSolver.*:Wedge.*)
add_test(NAME Kernels.OnTwoThreads COMMAND rankine_tests --gtest_filter=Operators.*:SparseLu.*:CellLu.*:Cholesky.*:KktSolver.*)
set_tests_properties(Kernels.InGpuStyle Kernels.OnTwoThreads PROPERTIES
                     ENVIRONMENT OMP_NUM_THREADS=2 PROCESSORS 2 TIMEOUT 1200)
set_tests_properties(Example.OwnLaw PROPERTIES ${one_thread}
                     PASS_REGULAR_EXPRESSION "from 0.40000000 to 0.90000000")

foreach(group Run NoLostWork Manual Mpi)
  add_test(NAME Program.${group} COMMAND Python3::Interpreter -B
           ${CMAKE_CURRENT_SOURCE_DIR}/end_to_end/program_test.py $<TARGET_FILE:rankine> ${group})
  set_tests_properties(Program.${group} PROPERTIES ${one_thread})
endforeach()

foreach(name polar report)
  add_test(NAME Program.${name} COMMAND Python3::Interpreter -B
           ${CMAKE_CURRENT_SOURCE_DIR}/end_to_end/${name}_test.py $<TARGET_FILE:rankine>)
  set_tests_properties(Program.${name} PROPERTIES ${one_thread})
endforeach()

add_test(NAME Package.layouts COMMAND Python3::Interpreter -B
         ${CMAKE_CURRENT_SOURCE_DIR}/end_to_end/trilinos_layouts_test.py)

# A sample of the benchmark's random flows. Its time limit is only against a run with no end.
add_test(NAME Program.Trials COMMAND Python3::Interpreter -B ${PROJECT_SOURCE_DIR}/perf/trials.py
         $<TARGET_FILE:rankine> --seeds 0:1 --jobs 1 --limit 1000 --share 1
         --only ramp,double_ramp,expansion,duct,cone,diamond,whole_cylinder,shock_tube,inlet)
# A repair must keep the thin cells at a cone's tip, and a long blunt cone needs its hot layer resolved.
# In 3D, a shock starts from a tip, and another is joined to the first where it reflects.
# An inlet must not take in gas through its outlet while its shock is on the way.
# A fan to near a vacuum ends on a ray. A slow airfoil is refined for its lift, and a nose for its pressure.
foreach(trial "flare;2:3" "sphere_cone;101:102" "cone_3d;1:2" "duct_3d;1:2" "heated_nose;3:4"
              "throttled_inlet;55:56" "expansion;8650:8651" "slow_airfoil;8652:8653" "two_noses;8654:8655")
  list(POP_FRONT trial family seeds)
  add_test(NAME Program.Trials.${family} COMMAND Python3::Interpreter -B
           ${PROJECT_SOURCE_DIR}/perf/trials.py $<TARGET_FILE:rankine> --seeds ${seeds} --limit 1000
           --only ${family})
  set_tests_properties(Program.Trials.${family} PROPERTIES ${one_thread})
endforeach()
set_tests_properties(Program.Trials PROPERTIES ${one_thread})

set_tests_properties(Program.Mpi PROPERTIES PROCESSORS 3)
set_property(TEST Program.Mpi Program.polar APPEND PROPERTY ENVIRONMENT RANKINE_MPIEXEC=${MPIEXEC_EXECUTABLE})

if(NOT RANKINE_SANITIZE)
  set(routes install fetch pip pip_folder)
  # A .deb names the system's packages that it needs.
  find_program(DPKG_SHLIBDEPS dpkg-shlibdeps)
  if(DPKG_SHLIBDEPS AND GMSH_LIBRARY MATCHES "^/usr/lib/")
    list(APPEND routes packages)
  endif()
  foreach(route IN LISTS routes)
    add_test(NAME Package.${route}
             COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/end_to_end/package_test ${route} ${PROJECT_BINARY_DIR})
    set_tests_properties(Package.${route} PROPERTIES ${one_thread} RESOURCE_LOCK installation)
  endforeach()
  # It compiles the library anew, on one core while other tests have the rest.
  set_tests_properties(Package.pip PROPERTIES TIMEOUT 2400)
  # The first compiles all of Rankine again, and the second is much as Package.pip.
  set_tests_properties(Package.fetch Package.pip_folder PROPERTIES LABELS validation)
endif()
