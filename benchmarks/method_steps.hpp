#pragma once

#include <firmly/algorithms/driver.hpp>
#include <firmly/algorithms/method.hpp>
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

struct StepWorkload {
  /// Takes the same first `steps` steps each time. Later ones would flatter: near a solution an inner solve
  /// has nothing left to do.
  std::function<void()> run;
  int steps = 0;
  Index state_size = 0;
  double allocations = 0;  ///< For each iteration of the driver.
};

/// Steps of a method on its closed-form splitting, with fusing on or off. A method that is fused gets
/// entrywise parts only, so that its vector work is what is timed.
StepWorkload step_workload(const Method& method, Index n, std::uint64_t seed, bool fused);

/// Whether the method has an unfused form to be compared with.
bool is_fused(const Method& method);

}  // namespace firmly::detail
