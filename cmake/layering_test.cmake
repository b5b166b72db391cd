set(check_layering -P ${CMAKE_CURRENT_LIST_DIR}/layering.cmake)
add_test(NAME layering/holds COMMAND ${CMAKE_COMMAND} -DROOT=${PROJECT_SOURCE_DIR} ${check_layering})

# The check must object to a tree whose one file, in this layer, has this include.
function(firmly_planted_include name layer include objection)
  set(tree ${PROJECT_BINARY_DIR}/planted/${name})
  file(WRITE ${tree}/${layer}/nested/planted.hpp "#include <vector>\n#include ${include}\n")
  add_test(NAME layering/catches-${name} COMMAND ${CMAKE_COMMAND} -DROOT=${tree} ${check_layering})
  set_tests_properties(layering/catches-${name} PROPERTIES
                       PASS_REGULAR_EXPRESSION "CMake Error.*${layer}/nested/planted.hpp ${objection}")
endfunction()

firmly_planted_include(a-later-layer theory <firmly/solvers/x.hpp> "must not include from solvers")
firmly_planted_include(reports-in-solvers solvers <firmly/reports/x.hpp> "must not include from reports")
firmly_planted_include(problems-in-algorithms algorithms <firmly/problems/x.hpp> "must not include from problems")
firmly_planted_include(a-relative-path theory "\"../../cli/x.hpp\"" "includes by a relative path")

set(twins ${PROJECT_BINARY_DIR}/planted/twins)
foreach(layer IN ITEMS reports theory)
  file(WRITE ${twins}/${layer}/planted.hpp "struct Point {\n};\n")
endforeach()
add_test(NAME layering/catches-twin-types COMMAND ${CMAKE_COMMAND} -DROOT=${twins} ${check_layering})
set_tests_properties(layering/catches-twin-types PROPERTIES PASS_REGULAR_EXPRESSION "CMake Error.*defines Point")
