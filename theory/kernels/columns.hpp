#pragma once

// The inner loops of dense factorisations. The two spans of a call have one length and do not overlap.
// Every SIMD target gives the same bits.

#include <span>

namespace firmly::detail::kernels {

/// y += factor·x.
void add_multiple_of_column(double factor, std::span<const double> x, std::span<double> y);

/// (x, y) becomes (cx + sy, cy − sx).
void rotate_columns(double cosine, double sine, std::span<double> x, std::span<double> y);

}  // namespace firmly::detail::kernels
