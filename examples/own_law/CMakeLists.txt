# With Rankine installed:  cmake -S . -B build && cmake --build build && build/traffic
# Or from its repository:  add -DRANKINE_GIT=<URL> to the first command.
cmake_minimum_required(VERSION 3.22)
project(Traffic LANGUAGES C CXX)

if(RANKINE_GIT)
  include(FetchContent)
  FetchContent_Declare(rankine GIT_REPOSITORY ${RANKINE_GIT} GIT_TAG main)
  FetchContent_MakeAvailable(rankine)
else()
  find_package(rankine REQUIRED)
endif()

add_executable(traffic traffic.cpp)
target_link_libraries(traffic PRIVATE rankine::rankine)
