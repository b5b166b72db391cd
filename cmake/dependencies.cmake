# Finds a library, or stops with the name of the Debian package that has it.
macro(firmly_require package debian_package)
  find_package(${package} ${ARGN} QUIET)
  if(NOT ${package}_FOUND)
    message(FATAL_ERROR "firmly needs ${package}, which Debian ships as ${debian_package}")
  endif()
endmacro()

firmly_require(Threads libc6-dev)
firmly_require(Eigen3 libeigen3-dev 3.4 CONFIG)
firmly_require(Boost libboost-math-dev 1.74)
firmly_require(fmt libfmt-dev CONFIG)
firmly_require(nlohmann_json nlohmann-json3-dev CONFIG)
firmly_require(FastFloat libfast-float-dev CONFIG)
firmly_require(ZLIB zlib1g-dev)
firmly_require(hwy libhwy-dev CONFIG)
firmly_require(rapidcheck librapidcheck-dev CONFIG)
firmly_require(benchmark libbenchmark-dev CONFIG)
firmly_require(CLI11 libcli11-dev CONFIG)

# stb comes without a CMake package.
find_path(STB_INCLUDE_DIR stb/stb_image.h)
find_library(STB_LIBRARY stb)
if(NOT STB_INCLUDE_DIR OR NOT STB_LIBRARY)
  message(FATAL_ERROR "firmly needs stb, which Debian ships as libstb-dev")
endif()
add_library(stb::stb UNKNOWN IMPORTED)
set_target_properties(stb::stb PROPERTIES IMPORTED_LOCATION ${STB_LIBRARY}
                      INTERFACE_INCLUDE_DIRECTORIES ${STB_INCLUDE_DIR})

if(FIRMLY_BUILD_TESTS)
  firmly_require(GTest "libgtest-dev and libgmock-dev" CONFIG)
  include(GoogleTest)
endif()
