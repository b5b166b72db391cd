#pragma once

#include <firmly/problems/formats/files.hpp>

namespace firmly::detail {

/// A real, integer or pattern matrix in coordinate or array form. A symmetric or skew one gets both
/// triangles. Throws std::runtime_error with the file, the line and the cause.
MatrixFile read_matrix_market(ByteReader file, const TableOptions& options);

}  // namespace firmly::detail
