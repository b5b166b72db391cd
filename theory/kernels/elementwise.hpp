#pragma once

// Elementwise loops on the widest SIMD that the processor has, chosen at run time. `out` is as long as `x`,
// and may be `x` itself. An answer depends on its own entry alone, not on its position or its neighbours.

#include <firmly/theory/kernels/threads.hpp>

#include <span>
#include <string_view>

namespace firmly::detail::kernels {

/// What a formula depends on besides its entry.
struct FormulaTerms {
  double step = 1;
  double constant = 0;
  const double* a = &none;  ///< One number, or one for each entry.
  const double* b = a;      ///< Likewise.
  bool per_entry = false;

  static constexpr double none = 0;
};

/// Loops take their entries in packs of this many, which is a whole number of vectors on every target.
inline constexpr std::size_t pack_length = 8;

/// Applies one formula to whole packs, and returns how many entries it has done. It stops early at a vector
/// with an entry outside the range for which it is written.
using FormulaLoop = std::size_t (*)(const FormulaTerms& terms, const double* x, std::size_t n, double* out);

/// A formula, as the way to its loop on the target in use. See `formulas.hpp`.
using Formula = FormulaLoop (*)();

/// `plainly(i)` must write out[i] from x[i], for an entry that the formula declines.
void apply(Formula formula, const FormulaTerms& terms, std::span<const double> x, std::span<double> out,
           CallableRef<std::size_t> plainly);

/// outᵢ = xᵢ − clamp(xᵢ, −level, level). NaN passes through.
void soft_threshold(std::span<const double> x, double level, std::span<double> out);

/// NaN passes through.
void clamp(std::span<const double> x, double lower, double upper, std::span<double> out);

/// The name of the target in use, such as AVX2.
std::string_view simd_target();

}  // namespace firmly::detail::kernels
