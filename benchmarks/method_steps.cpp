#include <firmly/benchmarks/allocations.hpp>
#include <firmly/benchmarks/method_steps.hpp>
#include <firmly/theory/catalogue/registry.hpp>

#include <cmath>

namespace firmly::detail {
namespace {

std::vector<Recipe> cheap_entries(Use use, Index n, Source& source) {
  // With unequal entries AᵀA is no multiple of I, so an inner problem is a linear solve and not a prox.
  if (use == Use::linear)
    return {{.entry = "diagonal", .parameters = {{"entries", uniform_entries(source, n, 1, 2)}}}};
  // The weight keeps the slope near 1, and so the inner problem equally hard at every length.
  if (use == Use::constraint)
    return {{.entry = "squared-l2-norm", .parameters = {{"weight", 1 / std::sqrt(static_cast<double>(n))}}}};
  if (use == Use::minimise) {
    return {{.entry = "translated",
             .parts = {Recipe{.entry = "squared-l2-norm"}},
             .parameters = {{"offset", uniform_entries(source, n, -2, 2)}}}};
  }
  return {{.entry = "l1-norm", .parameters = {{"weight", 0.1}}},
          {.entry = "box", .parameters = {{"lower", -1.0}, {"upper", 1.0}}},
          {.entry = "huber"},
          {.entry = "rotation", .parameters = {{"angle", 1.0}, {"theta", 0.5}}}};
}

Subject first_that_suits(const Role& role, const std::vector<Recipe>& recipes) {
  for (const Recipe& recipe : recipes) {
    Subject subject = build(recipe);
    if (!mismatch(role, subject.description())) return subject;
  }
  throw std::logic_error("the benchmark has no entry for the role " + to_string(role));
}

/// Without its optional linear maps, which would bring inner solves, admm asks for x = y.
Splitting without_optional_maps(const Method& method, Splitting splitting) {
  const auto is_optional_map = [&](const Part& part) {
    const Role* const role = method.role(part.name);
    return role != nullptr && role->use == Use::linear && !role->is_required();
  };
  if (std::erase_if(splitting.parts, is_optional_map) > 0) splitting.target = Vector();
  return splitting;
}

}  // namespace

Vector uniform_entries(Source& source, Index n, double lower, double upper) {
  Vector entries(n);
  for (double& entry : entries) entry = source.uniform(lower, upper);
  return entries;
}

Splitting closed_form_splitting(const Method& method, Index n, Source& source,
                                const std::vector<Recipe>& preferred) {
  Splitting splitting{.dimension = n, .goal = method.goal};
  for (const Role& role : method.roles) {
    for (int term = 0; term < (role.is_list() ? 2 : 1); ++term) {
      std::vector<Recipe> recipes = cheap_entries(role.use, n, source);
      recipes.insert(recipes.begin(), preferred.begin(), preferred.end());
      splitting.parts.push_back({role.part, first_that_suits(role, recipes)});
    }
  }
  if (method.goal != Goal::zero || splitting.linear_map("B") != nullptr)
    splitting.target = uniform_entries(source, splitting.rows(), 0.5, 1.5);
  if (method.takes_inequalities) splitting.inequalities = splitting.rows() / 2;
  return splitting;
}

double allocations_per_iteration(Encoding& method, ConstVectorRef x, DriverOptions options) {
  std::int64_t after_first = 0;
  std::int64_t after_last = 0;
  options.observer = [&](const Snapshot& now) {
    after_last = allocations_so_far();
    if (now.iterations == 1) after_first = after_last;
    return false;
  };
  const std::int64_t counted_iterations = iterate(method, x, options).iterations - 1;
  if (counted_iterations < 1)
    throw std::runtime_error("counting allocations takes two iterations, and the run ended sooner");
  return static_cast<double>(after_last - after_first) / static_cast<double>(counted_iterations);
}

StepWorkload step_workload(const Method& method, Index n, std::uint64_t seed, bool fused) {
  const int steps = n < 100'000 ? 10 : 3;
  SeededSource source(seed);
  Splitting splitting = closed_form_splitting(method, n, source);
  if (is_fused(method)) splitting = without_optional_maps(method, std::move(splitting));
  const std::shared_ptr<Encoding> encoding = instantiate(method, splitting, {.fused = fused});
  const Vector x = uniform_entries(source, n, -2, 2);
  const double allocations = allocations_per_iteration(*encoding, x, {.iterations = steps});
  const Vector start = iterate(*encoding, x, {.iterations = 0}).state;
  auto run = [encoding, steps, start, state = start, next = start]() mutable {
    for (int k = 0; k < steps; ++k) {
      encoding->step(k, k == 0 ? start : state, next);
      state.swap(next);
    }
  };
  return {.run = std::move(run), .steps = steps, .state_size = start.size(), .allocations = allocations};
}

bool is_fused(const Method& method) { return method.fused; }

}  // namespace firmly::detail
