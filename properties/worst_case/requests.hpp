#pragma once

#include <firmly/properties/worst_case.hpp>
#include <firmly/properties/worst_case/analysis.hpp>
#include <firmly/properties/worst_case/tracer.hpp>

namespace firmly::detail {

Experiment experiment_for(const AnalysedMethod& method, const WorstCaseOptions& options);

WorstCase analyse_request(const AnalysedMethod& method, const WorstCaseOptions& options, bool is_thorough);

}  // namespace firmly::detail
