#pragma once

// Images as matrices of greys in [0, 1]. The readers throw std::invalid_argument with the cause, and refuse a
// size past the limit, or one that the file is too short for, before they allocate.

#include <firmly/problems/formats/number_table.hpp>

namespace firmly::detail {

inline constexpr std::string_view png_mark = "\x89PNG";

/// Of any depth, with or without a palette. Colour becomes 0.299 R + 0.587 G + 0.114 B, and alpha is ignored.
Matrix read_png(ByteReader file, const TableOptions& options);

/// P2 or P5, with up to 16 bits.
Matrix read_pgm(ByteReader file, const TableOptions& options);

}  // namespace firmly::detail
