foreach(example IN ITEMS own_function own_method own_worst_case)
  add_executable(${example} ${example}.cpp)
  firmly_compile_settings(${example})
  set_target_properties(${example} PROPERTIES UNITY_BUILD OFF)
  target_compile_options(${example} PRIVATE -O0)
  target_link_libraries(${example} PRIVATE firmly::firmly)
  add_test(NAME examples/${example} COMMAND ${example})
endforeach()

add_executable(own_benchmark own_benchmark.cpp)
firmly_compile_settings(own_benchmark)
set_target_properties(own_benchmark PROPERTIES UNITY_BUILD OFF)
target_link_libraries(own_benchmark PRIVATE firmly::bench_main)
add_test(NAME examples/own_benchmark COMMAND own_benchmark my-* l1-norm --sizes 100 --shape uniform)
set_tests_properties(examples/own_benchmark PROPERTIES PASS_REGULAR_EXPRESSION "my-barrier.*l1-norm.*No findings")

# Each way of getting firmly, tried on the project in consumer/.
if(FIRMLY_INSTALL AND NOT SKBUILD AND PROJECT_IS_TOP_LEVEL)
  foreach(way IN ITEMS Installed DebianPackage Fetched)
    add_test(NAME packaging/${way} COMMAND /usr/bin/python3 -B ${PROJECT_SOURCE_DIR}/cmake/packaging_test.py -v ${way})
    set_tests_properties(packaging/${way} PROPERTIES SKIP_REGULAR_EXPRESSION "OK \\(skipped="
                         ENVIRONMENT "FIRMLY_BUILD=${PROJECT_BINARY_DIR};CXX=${CMAKE_CXX_COMPILER};CXXFLAGS=${CMAKE_CXX_FLAGS}")
  endforeach()
endif()
