find_package(GTest REQUIRED)
include(GoogleTest)

file(GLOB sources CONFIGURE_DEPENDS support/*.cpp */*_test.cpp)
add_executable(rankine_tests ${sources})
target_include_directories(rankine_tests PRIVATE .)
target_link_libraries(rankine_tests PRIVATE rankine_io GTest::gtest GTest::gmock)
# The work is done in the library, so the tests themselves are built for a short compile.
target_compile_options(rankine_tests PRIVATE $<$<CONFIG:Release>:-O1>)
target_compile_definitions(rankine_tests PRIVATE RANKINE_SOURCE="${PROJECT_SOURCE_DIR}")

# ctest runs a test on each core, so each gets one thread unless it asks for more.
gtest_discover_tests(rankine_tests DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60
                     PROPERTIES ENVIRONMENT OMP_NUM_THREADS=1 TIMEOUT 900)
