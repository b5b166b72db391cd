#pragma once

#include <firmly/algorithms/method.hpp>
#include <firmly/reports/document.hpp>

#include <stop_token>

namespace firmly::detail {

/// For a base method: the worst case of the rate's quantity at its first iterations, over all problems that
/// make the claims of this one, at these settings and from a start as far away.
void add_exact_worst_cases(Rate& rate, const Method& method, const Encoding& encoding,
                           const std::stop_token& stop);

}  // namespace firmly::detail
