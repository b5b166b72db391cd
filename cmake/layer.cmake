# Most of a file's compile time goes to templates of Eigen and the standard library that its neighbours need too.
# So the files of one folder are compiled together, this many at a time, and names in anonymous namespaces must be
# unique within a folder.
set(FIRMLY_SOURCES_PER_BATCH 64)
set(FIRMLY_TESTS_PER_BATCH 12)

set(firmly_cold_option $<$<OR:$<CONFIG:Release>,$<CONFIG:>>:-O1>)

function(firmly_compile_settings target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  # A parent project without a build type would get checks that are many times slower.
  target_compile_options(${target} PRIVATE "$<$<CONFIG:>:-O2;-DNDEBUG>")
  # Without contraction every SIMD target rounds alike.
  target_compile_options(${target} PRIVATE -ffp-contract=off -fno-semantic-interposition
                         -Wall -Wextra -Wpedantic -Wshadow -Wno-missing-field-initializers)
  # g++ collects its own garbage once it has twice this many kilobytes; by default it starts far earlier.
  target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:--param=ggc-min-heapsize=460000>)
  set_target_properties(${target} PROPERTIES COMPILE_WARNING_AS_ERROR ${FIRMLY_WARNINGS_AS_ERRORS}
                        POSITION_INDEPENDENT_CODE ON UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
endfunction()

# Headers that nearly every batch needs are parsed once: for the layers, and with GoogleTest for the tests.
function(firmly_precompile name)
  file(CONFIGURE OUTPUT ${name}.cpp CONTENT "")
  add_library(${name} OBJECT EXCLUDE_FROM_ALL ${PROJECT_BINARY_DIR}/${name}.cpp)
  firmly_compile_settings(${name})
  target_link_libraries(${name} PRIVATE Eigen3::Eigen fmt::fmt)
  target_precompile_headers(${name} PRIVATE <Eigen/Core> <Eigen/SparseCore> <fmt/format.h> <algorithm> <chrono>
                            <filesystem> <functional> <map> <memory> <span> <stop_token> <variant> ${ARGN})
endfunction()

firmly_precompile(firmly_headers)

# g++ takes the optimisation level from the precompiled header, whatever the command line says, so -O1 needs its own.
firmly_precompile(firmly_cold_headers)
target_compile_options(firmly_cold_headers PRIVATE ${firmly_cold_option})

if(FIRMLY_BUILD_TESTS)
  firmly_precompile(firmly_test_headers <gmock/gmock.h>)
  target_link_libraries(firmly_test_headers PRIVATE GTest::gmock)
  target_compile_options(firmly_test_headers PRIVATE -O0)
  set_target_properties(firmly_test_headers PROPERTIES POSITION_INDEPENDENT_CODE OFF)
endif()

# Each element of `unions`, such as sets+set_rules, names folders that count as one; the layer's own is "top".
function(firmly_batch_by_folder size unions)
  foreach(source IN LISTS ARGN)
    cmake_path(GET source PARENT_PATH folder)
    if(folder STREQUAL "")
      set(folder top)
    endif()
    foreach(union IN LISTS unions)
      if("+${union}+" MATCHES "\\+${folder}\\+")
        string(REGEX MATCH "^[^+]+" folder ${union})
      endif()
    endforeach()
    string(MAKE_C_IDENTIFIER "in_${folder}" folder)
    if(NOT DEFINED count_${folder})
      set(count_${folder} 0)
    endif()
    math(EXPR batch "${count_${folder}} / ${size}")
    math(EXPR count_${folder} "${count_${folder}} + 1")
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${folder}_${batch})
  endforeach()
endfunction()

# firmly_layer(NAME [COLD] [PUBLIC targets...] [PRIVATE targets...] [TEST targets...] [ALONE files...] [HOT files...]
#              [TOGETHER folder+folder...])
#
# Makes firmly::NAME of every source below the current folder, and NAME_tests of every *_test.cpp.
# COLD builds a layer at -O1, which compiles a third faster, except for the sources in HOT.
# ALONE lists the sources that stay out of the batches.
# TOGETHER lists folders whose sources share a batch, and with it their anonymous namespaces.
function(firmly_layer name)
  cmake_parse_arguments(PARSE_ARGV 1 layer "COLD" "" "PUBLIC;PRIVATE;TEST;ALONE;HOT;TOGETHER")
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.cpp)
  list(REMOVE_ITEM sources main.cpp bench_main.cpp mpi_main.cpp ${layer_HOT})
  set(tests ${sources})
  list(FILTER sources EXCLUDE REGEX "_test\\.cpp$")
  list(FILTER tests INCLUDE REGEX "_test\\.cpp$")
  set(batched ${sources})
  list(REMOVE_ITEM batched ${layer_ALONE} "")
  firmly_batch_by_folder(${FIRMLY_SOURCES_PER_BATCH} "${layer_TOGETHER}" ${batched})
  firmly_batch_by_folder(${FIRMLY_TESTS_PER_BATCH} "" ${tests})

  # One link a layer gives <firmly/theory/function.hpp>; a single link to the root would loop.
  file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/include/firmly)
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR} ${PROJECT_BINARY_DIR}/include/firmly/${name} SYMBOLIC)

  add_library(firmly_${name} STATIC ${sources})
  add_library(firmly::${name} ALIAS firmly_${name})
  firmly_compile_settings(firmly_${name})
  target_include_directories(firmly_${name} PUBLIC $<BUILD_INTERFACE:${PROJECT_BINARY_DIR}/include>)
  set_target_properties(firmly_${name} PROPERTIES EXPORT_NAME ${name})
  target_link_libraries(firmly_${name} PUBLIC ${layer_PUBLIC})
  foreach(library IN LISTS layer_PRIVATE)
    if(library IN_LIST firmly_build_only_targets)  # Headers alone, which an installed firmly does not ask for.
      set(library $<BUILD_INTERFACE:${library}>)
    endif()
    target_link_libraries(firmly_${name} PRIVATE ${library})
  endforeach()
  set(headers firmly_headers)
  if(layer_COLD)
    target_compile_options(firmly_${name} PRIVATE ${firmly_cold_option})
    set(headers firmly_cold_headers)
  endif()
  if(layer_HOT)
    add_library(firmly_${name}_hot OBJECT ${layer_HOT})
    firmly_compile_settings(firmly_${name}_hot)
    set_source_files_properties(${layer_HOT} PROPERTIES UNITY_GROUP hot)
    target_include_directories(firmly_${name}_hot PRIVATE ${PROJECT_BINARY_DIR}/include)
    target_link_libraries(firmly_${name}_hot PRIVATE ${layer_PUBLIC} ${layer_PRIVATE})
    target_precompile_headers(firmly_${name}_hot REUSE_FROM firmly_headers)
    target_sources(firmly_${name} PRIVATE $<TARGET_OBJECTS:firmly_${name}_hot>)
  endif()
  if(NOT name STREQUAL "reports")  # which has no use for Eigen
    target_precompile_headers(firmly_${name} REUSE_FROM ${headers})
    if(layer_ALONE)
      set_source_files_properties(${layer_ALONE} PROPERTIES SKIP_PRECOMPILE_HEADERS ON)
    endif()
  endif()

  if(FIRMLY_BUILD_TESTS AND tests)
    add_executable(${name}_tests ${tests})
    firmly_compile_settings(${name}_tests)
    target_compile_options(${name}_tests PRIVATE -O0)
    set_target_properties(${name}_tests PROPERTIES POSITION_INDEPENDENT_CODE OFF)  # as their headers are
    target_precompile_headers(${name}_tests REUSE_FROM firmly_test_headers)
    target_compile_definitions(${name}_tests PRIVATE FIRMLY_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
    target_link_libraries(${name}_tests PRIVATE firmly::${name} ${layer_PRIVATE} ${layer_TEST}
                          Eigen3::Eigen fmt::fmt GTest::gmock_main)
    if(TARGET firmly_theory)
      # The linker keeps the first copy of a template, which should be an optimised one rather than a test's.
      target_link_options(${name}_tests PRIVATE $<TARGET_OBJECTS:firmly_theory>)
    endif()
    gtest_discover_tests(${name}_tests DISCOVERY_MODE PRE_TEST TEST_PREFIX ${name}/)
  endif()
endfunction()
