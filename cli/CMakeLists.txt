firmly_layer(cli COLD
  PUBLIC firmly::benchmarks firmly::properties
  PRIVATE CLI11::CLI11 fmt::fmt FastFloat::fast_float Threads::Threads
  ALONE command_line.cpp)

# The parser runs once, and optimising it would double its compile time.
set_source_files_properties(command_line.cpp PROPERTIES COMPILE_OPTIONS -O0)

add_executable(firmly main.cpp)
add_executable(firmly::program ALIAS firmly)
firmly_compile_settings(firmly)
target_link_libraries(firmly PRIVATE firmly::cli)
set_target_properties(firmly PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR} UNITY_BUILD OFF
                      EXPORT_NAME program)

# The main function of a program that registers its own kernels by FIRMLY_BENCHMARK.
add_library(firmly_bench_main STATIC bench_main.cpp)
add_library(firmly::bench_main ALIAS firmly_bench_main)
firmly_compile_settings(firmly_bench_main)
target_link_libraries(firmly_bench_main PUBLIC firmly::cli)
set_target_properties(firmly_bench_main PROPERTIES UNITY_BUILD OFF EXPORT_NAME bench_main)
add_dependencies(firmly firmly_bench_main)  # So that building the program builds all that is installed.

# The same program for mpirun. Nothing else links MPI, and it is not installed.
if(FIRMLY_BUILD_MPI AND NOT SKBUILD)
  set(MPI_CXX_SKIP_MPICXX ON)
  find_package(MPI QUIET COMPONENTS CXX)
endif()
if(FIRMLY_BUILD_MPI AND MPI_CXX_FOUND)
  add_executable(firmly-mpi mpi_main.cpp)
  firmly_compile_settings(firmly-mpi)
  target_link_libraries(firmly-mpi PRIVATE firmly::cli MPI::MPI_CXX)
  set_target_properties(firmly-mpi PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR} UNITY_BUILD OFF)
endif()

# These tests run the program as a user does.
if(FIRMLY_BUILD_TESTS)
  file(GLOB user_tests CONFIGURE_DEPENDS *_test.py)
  foreach(script IN LISTS user_tests)
    cmake_path(GET script STEM name)
    add_test(NAME cli/${name} COMMAND /usr/bin/python3 -B ${script} -v)
    set_tests_properties(cli/${name} PROPERTIES ENVIRONMENT FIRMLY=$<TARGET_FILE:firmly>
                         SKIP_REGULAR_EXPRESSION "OK \\(skipped=")
  endforeach()
  set_tests_properties(cli/mpi_test PROPERTIES PROCESSORS 2)
  set_tests_properties(cli/shipped_faults_test PROPERTIES PROCESSORS 2 TIMEOUT 900)
endif()
