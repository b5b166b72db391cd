#pragma once

// A matrix file in the form that a class keeps.

#include <firmly/problems/problem.hpp>
#include <firmly/theory/functions.hpp>

namespace firmly::detail {

/// Throws std::invalid_argument, before it allocates, if there are more entries than the limit on dimensions.
Matrix read_dense_data(const std::filesystem::path& path, const ProblemOptions& options);

SparseMatrix read_sparse_data(const std::filesystem::path& path, const ProblemOptions& options);

/// Throws std::invalid_argument if there are more entries than the limit on dimensions.
void require_entries_within_limit(std::string_view source, Index rows, Index columns,
                                  const InputLimits& limits);

/// Throws std::invalid_argument if a sum of squares is not finite.
void require_moderate_data(std::string_view source, double sum_of_squares);

/// As in "random 10×20, seed 1".
std::string generated_source(Index rows, Index columns, std::uint64_t seed);

/// The rows and columns of a matrix that is nearly square and has about so many entries.
std::pair<Index, Index> squarish_shape(Index entries);

}  // namespace firmly::detail
