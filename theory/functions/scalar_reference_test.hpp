#pragma once

// Tests a separable function f(x) = Σ h(xᵢ) against nothing but the definition of h, in 50 digits. The prox
// is found by minimising h(p) + (p − x)²/2t, and the gradient by differences, so no formula is shared.

#include <firmly/theory/function.hpp>

#include <gtest/gtest.h>
#include <boost/multiprecision/cpp_bin_float.hpp>

#include <functional>
#include <limits>

namespace firmly::detail {

/// Keep it out of Eigen's templates, which are slow to compile for it.
using Precise = boost::multiprecision::cpp_bin_float_50;

/// A convex h, with the ends of its domain. It is called only from `lower` to `upper`, both included, and may
/// return +∞ at an end.
struct ScalarReference {
  std::function<Precise(const Precise&)> value;
  double lower = -std::numeric_limits<double>::infinity();
  double upper = std::numeric_limits<double>::infinity();
};

/// Whether the value, the prox and any gradient are right to the declared accuracy, at entries from 1e-8 to
/// 1e8 in size, beside the ends of the domain, and at steps from 1e-4 to 1e4. f must take any length.
testing::AssertionResult is_sum_of(const Function& f, const ScalarReference& h);

/// The same for the value and the prox of the conjugate.
testing::AssertionResult conjugate_is_sum_of(const Function& f, const ScalarReference& h);

}  // namespace firmly::detail
