#include <firmly/algorithms/driver.hpp>
#include <firmly/theory/require.hpp>

#include <array>
#include <chrono>
#include <cmath>

namespace firmly::detail {

std::string_view to_string(StopReason reason) {
  static constexpr std::array<std::string_view, 5> names{"converged", "iteration-limit", "time-limit",
                                                         "diverged", "interrupted"};
  return names.at(static_cast<std::size_t>(reason));
}

Trajectory iterate(Encoding& method, ConstVectorRef x, const DriverOptions& options) {
  require(x.size() == method.dimension(), "the start needs {} entries; got {}", method.dimension(), x.size());
  constexpr double greatest_growth = 1e12;
  const auto began = std::chrono::steady_clock::now();
  const std::int64_t earlier_calls = method.oracle_calls();
  const Metric metric = method.guarantee().metric;
  const Index size = method.state_size();
  Trajectory run{.state = Vector(size), .last_step = Vector::Zero(size)};
  Vector previous(size);
  Vector scratch(metric.apply ? size : 0);
  method.start(x, run.state);

  double longest_sane_step = 0;
  const auto advance = [&]() -> std::optional<StopReason> {
    previous.swap(run.state);
    method.step(run.iterations++, previous, run.state);
    run.last_step = run.state - previous;
    run.seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - began).count();

    std::array shared{metric.squared_norm(run.last_step, scratch),
                      run.iterations == 1 ? previous.squaredNorm() : 0.0,
                      options.stop.stop_requested() ? 1.0 : 0.0, run.seconds >= options.seconds ? 1.0 : 0.0};
    method.reduce(shared);
    const auto [squared_step, squared_start, interrupts, timeouts] = shared;
    const double displacement = std::sqrt(squared_step);
    if (run.iterations == 1) longest_sane_step = greatest_growth * (displacement + std::sqrt(squared_start));

    const bool accepted = options.observer &&
                          options.observer({run.iterations, previous, run.state, displacement, run.seconds});
    if (!std::isfinite(displacement) || displacement > longest_sane_step) return StopReason::diverged;
    if (accepted || displacement <= options.displacement.value_or(-1)) return StopReason::converged;
    if (interrupts > 0) return StopReason::interrupted;
    if (timeouts > 0) return StopReason::time_limit;
    return std::nullopt;
  };

  std::optional<StopReason> reason;
  while (!reason && run.iterations < options.iterations) reason = advance();
  run.reason = reason.value_or(StopReason::iteration_limit);
  run.oracle_calls = method.oracle_calls() - earlier_calls;
  return run;
}

}  // namespace firmly::detail
