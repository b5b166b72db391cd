#pragma once

// Elementwise loops on the widest SIMD that the processor has, chosen at run time. All spans of a call have
// one length, and `out` may be `x` itself. NaN passes through, and all targets agree to the bit.

#include <span>
#include <string_view>

namespace firmly::detail::kernels {

/// outᵢ = xᵢ − clamp(xᵢ, −level, level).
void soft_threshold(std::span<const double> x, double level, std::span<double> out);

/// The same with the level step·weightᵢ.
void soft_threshold(std::span<const double> x, double step, std::span<const double> weight,
                    std::span<double> out);

void clamp(std::span<const double> x, double lower, double upper, std::span<double> out);
void clamp(std::span<const double> x, std::span<const double> lower, std::span<const double> upper,
           std::span<double> out);

/// The name of the target in use, such as AVX2.
std::string_view simd_target();

}  // namespace firmly::detail::kernels
