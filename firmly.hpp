#pragma once

// All that is public, but for the three headers that need another library or another main function:
// properties/matchers.hpp, properties/sampling/generators.hpp and benchmarks/own_kernel.hpp.

#include <firmly/algorithms/own_method.hpp>
#include <firmly/properties/assessment.hpp>
#include <firmly/properties/own_law.hpp>
#include <firmly/properties/subjects/program.hpp>
#include <firmly/properties/verify.hpp>
#include <firmly/properties/worst_case.hpp>
#include <firmly/reports/csv.hpp>
#include <firmly/reports/figures.hpp>
#include <firmly/reports/html.hpp>
#include <firmly/reports/json.hpp>
#include <firmly/reports/junit.hpp>
#include <firmly/reports/terminal.hpp>
#include <firmly/theory/catalogue.hpp>
#include <firmly/theory/function.hpp>
#include <firmly/theory/linear_map.hpp>
#include <firmly/theory/map.hpp>
#include <firmly/theory/operator.hpp>
#include <firmly/theory/set.hpp>
