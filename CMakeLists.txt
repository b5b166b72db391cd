cmake_minimum_required(VERSION 3.25)
project(firmly VERSION 0.1.0 LANGUAGES CXX
        DESCRIPTION "Verifies and benchmarks prox operators and splitting methods")

option(FIRMLY_BUILD_TESTS "Build firmly's own tests" ${PROJECT_IS_TOP_LEVEL})
option(FIRMLY_BUILD_PYTHON "Build the Python module" OFF)
option(FIRMLY_BUILD_MPI "Build firmly-mpi if MPI is found" ${PROJECT_IS_TOP_LEVEL})
option(FIRMLY_INSTALL "Give firmly install rules" ${PROJECT_IS_TOP_LEVEL})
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
if(firmly_complaint)
  message(FATAL_ERROR "${firmly_complaint}")
endif()
include(cmake/layer.cmake)

if(FIRMLY_BUILD_TESTS)
  enable_testing()
  include(GoogleTest)
  include(cmake/layering_test.cmake)
endif()

# A parent project builds only what it links, or asks for by name.
set(on_demand "")
if(NOT PROJECT_IS_TOP_LEVEL AND NOT FIRMLY_INSTALL AND NOT FIRMLY_BUILD_TESTS)
  set(on_demand EXCLUDE_FROM_ALL)
endif()
set(firmly_layers reports theory problems algorithms solvers properties benchmarks cli)
foreach(layer IN LISTS firmly_layers)
  add_subdirectory(${layer} ${on_demand})
endforeach()

# Every layer but the timing, which wraps malloc in any program that links it.
add_library(firmly_firmly INTERFACE)
add_library(firmly::firmly ALIAS firmly_firmly)
set_target_properties(firmly_firmly PROPERTIES EXPORT_NAME firmly)
target_link_libraries(firmly_firmly INTERFACE firmly::properties)
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/firmly.hpp ${PROJECT_BINARY_DIR}/include/firmly/firmly.hpp SYMBOLIC)

# A wheel installs its own files.
if(FIRMLY_INSTALL AND NOT SKBUILD)
  include(cmake/packaging.cmake)
endif()

if(FIRMLY_BUILD_PYTHON)
  add_subdirectory(python)
endif()

if(FIRMLY_BUILD_TESTS)
  add_subdirectory(examples)
  add_subdirectory(fuzz)
endif()
