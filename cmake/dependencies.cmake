# The libraries that firmly uses, one a line. The installed package config reads this file too, so a new line
# reaches the build, find_package(firmly) and the Depends of the Debian package.
#
# It sets firmly_complaint if any is missing, and firmly_debian_depends to what a user of the libraries needs.

set(firmly_missing_names "")
set(firmly_missing_packages "")
set(firmly_debian_depends "")
set(firmly_build_only_targets "")

# Notes the outcome of a search. SCOPE is LINKED for what a user's program needs as well, and else BUILD.
macro(firmly_note_dependency scope target name debian_package)
  if(NOT TARGET ${target})
    list(APPEND firmly_missing_names "${name}, which Debian ships as ${debian_package}")
    list(APPEND firmly_missing_packages ${debian_package})
  endif()
  if("${scope}" STREQUAL "LINKED")
    list(APPEND firmly_debian_depends ${debian_package})
  else()
    list(APPEND firmly_build_only_targets ${target})
  endif()
endmacro()

# A function, so that the variables of the search stay out of the user's project.
function(firmly_find_quietly package)
  find_package(${package} ${ARGN} QUIET)
endfunction()

# A library with a CMake package. A parent project's own copy is used if it has one.
macro(firmly_require scope target debian_package package)
  if(NOT TARGET ${target})
    firmly_find_quietly(${package} ${ARGN})
  endif()
  firmly_note_dependency(${scope} ${target} ${package} ${debian_package})
endmacro()

# A library without one, as the target firmly::LIBRARY.
macro(firmly_require_library library header debian_package)
  find_path(FIRMLY_${library}_INCLUDE_DIR ${header})
  find_library(FIRMLY_${library}_LIBRARY ${library})
  mark_as_advanced(FIRMLY_${library}_INCLUDE_DIR FIRMLY_${library}_LIBRARY)
  if(FIRMLY_${library}_INCLUDE_DIR AND FIRMLY_${library}_LIBRARY AND NOT TARGET firmly::${library})
    add_library(firmly::${library} UNKNOWN IMPORTED)
    set_target_properties(firmly::${library} PROPERTIES IMPORTED_LOCATION "${FIRMLY_${library}_LIBRARY}"
                          INTERFACE_INCLUDE_DIRECTORIES "${FIRMLY_${library}_INCLUDE_DIR}")
  endif()
  firmly_note_dependency(LINKED firmly::${library} ${library} ${debian_package})
endmacro()

firmly_require(LINKED Threads::Threads libc6-dev Threads)
firmly_require(LINKED Eigen3::Eigen libeigen3-dev Eigen3 3.4 CONFIG)
firmly_require(LINKED fmt::fmt libfmt-dev fmt CONFIG)
firmly_require(LINKED ZLIB::ZLIB zlib1g-dev ZLIB)
firmly_require(LINKED hwy::hwy libhwy-dev hwy CONFIG)
firmly_require(LINKED rapidcheck librapidcheck-dev rapidcheck CONFIG)
firmly_require(LINKED benchmark::benchmark libbenchmark-dev benchmark CONFIG)
firmly_require_library(stb stb/stb_image.h libstb-dev)
firmly_require_library(sdp csdp/declarations.h libsdp-dev)

if(NOT firmly_is_installed)
  firmly_require(BUILD Boost::headers libboost-math-dev Boost 1.74)
  firmly_require(BUILD nlohmann_json::nlohmann_json nlohmann-json3-dev nlohmann_json CONFIG)
  firmly_require(BUILD FastFloat::fast_float libfast-float-dev FastFloat CONFIG)
  firmly_require(BUILD CLI11::CLI11 libcli11-dev CLI11 CONFIG)
  if(FIRMLY_BUILD_TESTS)
    firmly_require(BUILD GTest::gmock_main libgmock-dev GTest CONFIG)
  endif()
endif()

set(firmly_complaint "")
if(firmly_missing_names)
  list(JOIN firmly_missing_names "\n  " firmly_missing_names)
  list(JOIN firmly_missing_packages " " firmly_missing_packages)
  set(firmly_complaint
      "firmly needs\n  ${firmly_missing_names}\nAs root, run\n  apt-get install ${firmly_missing_packages}\n")
endif()
