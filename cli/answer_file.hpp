#pragma once

// Anyone's answer to a problem. Each reader throws, with the file and the cause, for what it cannot match to
// the problem without a guess.

#include <firmly/benchmarks/judgement.hpp>

namespace firmly::detail {

/// From a row, a column, an array, a matrix or image of the problem's shape, lines of a name and a value, or
/// a result document. Only the last has multipliers or a certificate.
ClaimedAnswer read_answer(const std::filesystem::path& path, const Problem& problem,
                          const TableOptions& options);

/// From a row, a column or an array.
Vector read_multipliers(const std::filesystem::path& path, const TableOptions& options);

}  // namespace firmly::detail
