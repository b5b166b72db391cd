#pragma once

// One number from a vector, on the widest SIMD that the processor has. All spans of a call have one length.
// Nothing is allocated, and NaN is never lost. A result depends neither on alignment nor on the number of
// threads, but the order of a sum, and so its rounding, differs between SIMD targets.

#include <span>

namespace firmly::detail::kernels {

double sum(std::span<const double> x);

/// The same with an error that does not grow with the length. It may be NaN where `sum` is infinite.
double careful_sum(std::span<const double> x);

/// Σ |xᵢ|.
double sum_of_sizes(std::span<const double> x);
double careful_sum_of_sizes(std::span<const double> x);

double dot(std::span<const double> x, std::span<const double> y);

/// Σ xᵢ², with no care for overflow or underflow.
double squared_norm(std::span<const double> x);

/// Σ (xᵢ − yᵢ)², likewise.
double squared_distance(std::span<const double> x, std::span<const double> y);
double squared_distance(std::span<const double> x, double y);

/// max |xᵢ|, which is 0 for an empty vector.
double largest_size(std::span<const double> x);

}  // namespace firmly::detail::kernels
