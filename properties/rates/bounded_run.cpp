#include <firmly/properties/rates/bounded_run.hpp>
#include <firmly/theory/catalogue/entry.hpp>
#include <firmly/theory/function.hpp>

#include <algorithm>
#include <cmath>

namespace firmly::detail {

BoundedRun::BoundedRun(const Method& method, Planted planted, const Settings& settings)
    : planted_(std::move(planted)),
      encoding_(instantiate(method, meter_.watch(planted_.splitting), settings)),
      guarantee_(encoding_->guarantee()) {}

Real BoundedRun::squared_length(const Vector& z, double error) const {
  const Metric& metric = guarantee_.metric;
  Vector scratch(z.size());
  const double squared = metric.squared_norm(z, scratch);
  const double moved = std::sqrt(metric.norm) * error;
  const double rounding = static_cast<double>(z.size() + 2) * ulp * metric.norm * z.squaredNorm();
  return {squared, moved * (2 * std::sqrt(squared + rounding) + moved) + rounding};
}

Real BoundedRun::objective(const Vector& x, double error) const {
  Real total;
  for (const Part& part : planted_.splitting.parts) {
    if (!part.subject.has(Oracle::value)) return Real::unknown();
    const Function f(part.subject);
    const double value = f.value(x);
    const double radius = f.accuracy().radius(Oracle::value, 0, x.norm(), std::abs(value));
    // The terms of a slope may cancel, so the parameters and the curvature count beside the slopes seen.
    const double floor = f.accuracy().floor;
    const double slope = meter_.steepest() + floor + f.claims().smooth.value_or(0) * (floor + x.norm());
    total = total + Real(value, radius + slope * (radius + error));
  }
  return total;
}

Comparison BoundedRun::check(std::string_view law, const Vector& x, std::int64_t iterations,
                             const std::function<void(const BoundReading&)>& read,
                             const std::stop_token& stop) {
  const auto bound = std::ranges::find(guarantee_.bounds, law, &Bound::law);
  if (bound == guarantee_.bounds.end()) return {};
  const auto step = std::ranges::find(encoding_->tunables(), "step", &Tunable::name);
  const double forward_step = step == encoding_->tunables().end() ? 1 : step->value;

  Vector fixed_point(encoding_->state_size());
  encoding_->encode(planted_.optimum, fixed_point);
  Vector from_start;  // z₀ − z*
  Candidate decoded{.x = x};
  double error = 0;  // Of any one step so far.
  const auto reading = [&](const Snapshot& now) -> BoundReading {
    const auto k = static_cast<double>(now.iterations);
    const double factor = bound->factor(now.iterations);
    if (bound->measure == Measure::step) {
      // A nonexpansive map passes errors on without growth, so zₖ is within k errors of the exact run.
      return {now.iterations, squared_length(now.state - now.previous, 2 * k * error),
              factor * squared_length(from_start, error)};
    }
    // Under momentum the error of step i weighs like a move of the start by 2i times as much.
    encoding_->decode(now.state, decoded);
    return {now.iterations, objective(decoded.x, error) - objective(planted_.optimum.x, error),
            factor * squared_length(from_start, k * (k + 1) * error)};
  };

  Comparison all;
  const auto observer = [&](const Snapshot& now) {
    if (now.iterations == 1) from_start = now.previous - fixed_point;
    error = std::max(error, guarantee_.error_gain * meter_.take(forward_step) + ulp * fixed_point.norm());
    if (std::isinf(error)) return true;
    const BoundReading both = reading(now);
    if (read) read(both);
    all = std::move(all) & (now.state.allFinite() ? both.observed <= both.allowed
                                                  : Comparison::failure("the state is not finite"));
    return all.violated();
  };
  iterate(*encoding_, x, {.iterations = iterations, .observer = observer, .stop = stop});
  return all;
}

}  // namespace firmly::detail
