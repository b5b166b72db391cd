find_package(Python 3.9 QUIET COMPONENTS Interpreter Development.Module)
if(NOT Python_FOUND)
  message(FATAL_ERROR "firmly's Python module needs Python 3.9 with its headers, which Debian ships as python3-dev")
endif()
find_package(pybind11 2.10 CONFIG QUIET)
if(NOT pybind11_FOUND)
  message(FATAL_ERROR "firmly's Python module needs pybind11, which Debian ships as pybind11-dev")
endif()

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
pybind11_add_module(firmly_python NO_EXTRAS ${sources})
firmly_compile_settings(firmly_python)
set_source_files_properties(${sources} PROPERTIES UNITY_GROUP bindings)
# Bindings have no loops, and optimising them would double their compile time.
target_compile_options(firmly_python PRIVATE -O0)
target_link_libraries(firmly_python PRIVATE firmly::benchmarks fmt::fmt Threads::Threads)
# Another module's copy of a template must not stand in for ours, and the linker keeps the first of our own,
# which should be an optimised one.
target_link_options(firmly_python PRIVATE LINKER:--exclude-libs,ALL LINKER:-Bsymbolic LINKER:--as-needed
                    $<TARGET_OBJECTS:firmly_theory> $<TARGET_OBJECTS:firmly_properties>)
file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR} ${PROJECT_BINARY_DIR}/include/firmly/python SYMBOLIC)

# PYTHONPATH=build/python gives the package, with links to its sources.
set(package ${CMAKE_CURRENT_BINARY_DIR}/firmly)
set_target_properties(firmly_python PROPERTIES OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY ${package})
file(MAKE_DIRECTORY ${package}/bin)
file(CREATE_LINK ${PROJECT_BINARY_DIR}/firmly ${package}/bin/firmly SYMBOLIC)
file(GLOB members CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/firmly firmly/*)
list(REMOVE_ITEM members __pycache__)
foreach(member IN LISTS members)
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/firmly/${member} ${package}/${member} SYMBOLIC)
endforeach()

# The component `wheel` is the package as pip installs it: with the program, and the libraries that both need.
set(wheel COMPONENT wheel EXCLUDE_FROM_ALL)
configure_file(bundle.cmake.in bundle.cmake @ONLY)
set_target_properties(firmly_python PROPERTIES INSTALL_RPATH $ORIGIN/lib)
set_target_properties(firmly PROPERTIES INSTALL_RPATH $ORIGIN/../lib)
# Unlike the newer DT_RUNPATH, DT_RPATH also serves the libraries that those libraries need.
target_link_options(firmly_python PRIVATE LINKER:--disable-new-dtags)
target_link_options(firmly PRIVATE LINKER:--disable-new-dtags LINKER:--as-needed)
install(TARGETS firmly_python LIBRARY DESTINATION firmly ${wheel})
install(TARGETS firmly RUNTIME DESTINATION firmly/bin ${wheel})
install(DIRECTORY firmly DESTINATION . ${wheel} PATTERN __pycache__ EXCLUDE)
install(SCRIPT ${CMAKE_CURRENT_BINARY_DIR}/bundle.cmake ${wheel})

if(FIRMLY_BUILD_TESTS)
  file(GLOB tests CONFIGURE_DEPENDS *_test.py)
  foreach(script IN LISTS tests)
    cmake_path(GET script STEM name)
    add_test(NAME python/${name} COMMAND ${Python_EXECUTABLE} -B ${script} -v)
    set_tests_properties(python/${name} PROPERTIES SKIP_REGULAR_EXPRESSION "OK \\(skipped="
      ENVIRONMENT "PYTHONPATH=${CMAKE_CURRENT_BINARY_DIR};PYTHONSAFEPATH=1;OMP_NUM_THREADS=1;FIRMLY_BUILD=${PROJECT_BINARY_DIR}")
  endforeach()
endif()
