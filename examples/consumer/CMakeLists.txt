# A project that checks its own code with firmly: an installed one, or with -DFIRMLY_GIT_URL=… one that it fetches.
cmake_minimum_required(VERSION 3.25)
project(shrinkage LANGUAGES CXX)

if(FIRMLY_GIT_URL)
  include(FetchContent)
  FetchContent_Declare(firmly GIT_REPOSITORY ${FIRMLY_GIT_URL} GIT_TAG main)
  FetchContent_MakeAvailable(firmly)
else()
  find_package(firmly 0.1 REQUIRED)
endif()

if(NOT TARGET GTest::gmock_main)
  find_package(GTest REQUIRED)
endif()
add_executable(shrinkage_test shrinkage_test.cpp)
target_link_libraries(shrinkage_test PRIVATE firmly::firmly GTest::gmock_main)

enable_testing()
add_test(NAME shrinkage COMMAND shrinkage_test)
