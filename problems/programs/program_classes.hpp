#pragma once

#include <firmly/problems/problem.hpp>

namespace firmly::detail {

/// An MPS or QPS file as the class that the options name, or else as an lp or a qp, whichever it is.
ProblemPtr load_program(const std::filesystem::path& path, const ProblemOptions& options);

}  // namespace firmly::detail
