#pragma once

#include <firmly/algorithms/driver.hpp>
#include <firmly/algorithms/method.hpp>
#include <firmly/reports/document.hpp>
#include <firmly/theory/catalogue/recipe.hpp>
#include <firmly/theory/catalogue/source.hpp>

namespace firmly::detail {

/// Entries uniform on [lower, upper].
Vector uniform_entries(Source& source, Index n, double lower, double upper);

/// A problem of dimension n for any method, from its roles and goal alone. Each role, optional or not, gets
/// the first entry that suits it: of `preferred`, whose linear maps must be square, and then of a few cheap
/// closed forms. A list gets two terms. What is minimised is by default quadratic.
Splitting closed_form_splitting(const Method& method, Index n, Source& source,
                                const std::vector<Recipe>& preferred = {});

/// Heap allocations for each iteration of `iterate` after the first, the driver's own work included. It takes
/// the place of any observer. Throws std::runtime_error if the run ends before its second iteration.
double allocations_per_iteration(Encoding& method, ConstVectorRef x, DriverOptions options);

/// One step of a method on its closed-form splitting, beside memcpy of its state. Takes about `seconds`.
Timing time_method_step(const Method& method, Index n, std::uint64_t seed, double seconds);

}  // namespace firmly::detail
