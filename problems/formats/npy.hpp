#pragma once

#include <firmly/problems/formats/number_table.hpp>

namespace firmly::detail {

inline constexpr std::string_view npy_mark = "\x93NUMPY";

/// A NumPy array of floats, whole numbers or truth values, in versions 1 to 3 of the format. The first axis
/// gives the rows, and the others are flattened as in C; so a vector is one column. Memory grows with what
/// the file holds, never with what its header says.
NumberTable read_npy(ByteReader file, const TableOptions& options);

}  // namespace firmly::detail
