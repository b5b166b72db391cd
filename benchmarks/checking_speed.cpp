#include <firmly/benchmarks/checking_speed.hpp>
#include <firmly/benchmarks/micro_timer.hpp>
#include <firmly/properties/sampling/runner.hpp>
#include <firmly/properties/suites.hpp>
#include <firmly/theory/catalogue/registry.hpp>
#include <firmly/theory/functions.hpp>

#include <algorithm>

namespace firmly::detail {

std::vector<Timing> time_checking(std::uint64_t seed) {
  static constexpr Index n = 8;
  constexpr std::int64_t cases = 16'384;
  constexpr double seconds = 0.5;
  Target target = target_of(find_entry("l1-norm"));
  target.draw = [](Source& source, Index /*any*/) {
    return Recipe{.entry = "l1-norm",
                  .parameters = {{"weight", Vector(Vector::Constant(n, source.positive()))}}};
  };
  std::vector<Property> properties = properties_of(target);
  std::erase_if(properties, [](const Property& property) { return property.law != checking_benchmark; });
  const auto on_threads = [&](int jobs) {
    return [&, jobs] { run_properties(properties, {.seed = seed, .cases = cases, .jobs = jobs}); };
  };
  const Function f = l1_norm(Vector::Ones(n));
  const Vector x = SeededSource(seed).normal_vector(n);
  Vector out(n);
  const auto bare_calls = [&] {
    for (std::int64_t i = 0; i < 2 * cases; ++i) f.prox(x, 1, out);
  };

  const auto row = [&](const std::string& name, int jobs, const std::string& baseline,
                       const std::function<void()>& run_baseline) {
    const auto times = TurnTaker({timer_of(on_threads(jobs)), timer_of(run_baseline)}).round(seconds, 5);
    return Timing{.kernel = name,
                  .size = n,
                  .seconds = times[0] / cases,
                  .baseline = baseline,
                  .ratio = times[0] / times[1]};
  };
  const std::string name(checking_benchmark);
  return {row(name, 1, "two calls of the prox", bare_calls),
          row(name + "/two-threads", 2, "one thread", on_threads(1))};
}

}  // namespace firmly::detail
