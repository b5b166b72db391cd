#pragma once

// The data of a problem, from its file or from a caller who holds them in memory.

#include <firmly/problems/formats/files.hpp>
#include <firmly/problems/problem.hpp>

#include <variant>

namespace firmly::detail {

/// What a file would hold. The problem that is loaded from it takes its storage.
struct GivenData {
  std::variant<Dataset, MatrixFile, QuadraticProgram> content;
};

/// Each takes `options.given` if that is set, and otherwise reads the file. Given data of another form than
/// the class needs, or that are not finite, are a std::invalid_argument.
Dataset dataset_for(const std::filesystem::path& path, const ProblemOptions& options);
MatrixFile matrix_for(const std::filesystem::path& path, const ProblemOptions& options);
QuadraticProgram program_for(const std::filesystem::path& path, const ProblemOptions& options);

}  // namespace firmly::detail
