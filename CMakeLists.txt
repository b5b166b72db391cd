cmake_minimum_required(VERSION 3.25)
project(firmly VERSION 0.1.0 LANGUAGES CXX
        DESCRIPTION "Verifies and benchmarks prox operators and splitting methods")

option(FIRMLY_BUILD_TESTS "Build firmly's own tests" ${PROJECT_IS_TOP_LEVEL})
option(FIRMLY_WARNINGS_AS_ERRORS "Stop the build at a compiler warning" OFF)

if(PROJECT_IS_TOP_LEVEL)
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
  if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
  endif()
  # -O3 takes longer to compile, and the hot loops are vectorised by Eigen or Highway already.
  set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
endif()
set(CMAKE_CXX_EXTENSIONS OFF)

include(cmake/dependencies.cmake)
include(cmake/layer.cmake)

if(FIRMLY_BUILD_TESTS)
  enable_testing()
  include(cmake/layering_test.cmake)
endif()

foreach(layer IN ITEMS reports theory problems algorithms solvers properties benchmarks cli)
  add_subdirectory(${layer})
endforeach()

if(FIRMLY_BUILD_TESTS)
  add_subdirectory(examples)
endif()
