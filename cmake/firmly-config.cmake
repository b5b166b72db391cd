# What find_package(firmly) reads, once installed. It gives firmly::firmly, a target for each layer,
# firmly::bench_main and firmly::program.

if(CMAKE_VERSION VERSION_LESS 3.16)
  set(firmly_FOUND FALSE)
  set(firmly_NOT_FOUND_MESSAGE "firmly needs CMake 3.16 or later; this is ${CMAKE_VERSION}")
  return()
endif()
cmake_policy(VERSION 3.16...3.25)

set(firmly_is_installed TRUE)
include("${CMAKE_CURRENT_LIST_DIR}/dependencies.cmake")
unset(firmly_is_installed)
if(firmly_complaint)
  set(firmly_FOUND FALSE)
  set(firmly_NOT_FOUND_MESSAGE "${firmly_complaint}")
  return()
endif()

include("${CMAKE_CURRENT_LIST_DIR}/firmly-targets.cmake")
