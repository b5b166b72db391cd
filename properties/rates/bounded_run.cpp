#include <firmly/properties/rates/bounded_run.hpp>
#include <firmly/properties/rates/method_laws.hpp>

namespace firmly::detail {

BoundedRun::BoundedRun(const Method& method, Planted planted, const Settings& settings)
    : planted_(std::move(planted)), metered_(method, planted_.splitting, settings, planted_.error) {}

bool BoundedRun::applies(std::string_view law) const {
  const MethodLaw& known = find_method_law(law);
  if (known.applies == nullptr || !known.applies(metered_.guarantee(), law)) return false;
  return !law.starts_with("objective") || std::ranges::all_of(planted_.splitting.parts, [](const Part& part) {
    return part.subject.kind() == Kind::set || part.subject.has(Oracle::value);
  });
}

Comparison BoundedRun::check(std::string_view law, const Vector& x, std::int64_t iterations,
                             const std::function<void(const BoundReading&)>& read,
                             const std::stop_token& stop) {
  if (!applies(law)) return {};
  const MethodLaw& known = find_method_law(law);
  RunView run(metered_, planted_);
  Comparison all;
  const auto observer = [&](const Snapshot& now) {
    if (!run.follow(now)) return true;
    steps_checked_ = now.iterations;
    const BoundReading both = known.read(run, law);
    all = std::move(all) & (now.state.allFinite() ? both.observed <= both.allowed
                                                  : Comparison::failure("the state is not finite"));
    const double rounding = both.observed.radius + both.allowed.radius;
    const bool is_lost =
        std::max(both.observed.value, both.allowed.value) <= rounding && std::isfinite(rounding);
    if (read && both.observed.is_finite() && (!is_lost || now.iterations == 1)) read(both);
    return all.violated() || is_lost || (!read && run.has_settled());
  };
  iterate(metered_.encoding(), x, {.iterations = iterations, .observer = observer, .stop = stop});
  return all;
}

Comparison BoundedRun::check_encoding() {
  Encoding& encoding = metered_.encoding();
  const Optimum& optimum = planted_.optimum;
  Vector fixed_point(encoding.state_size());
  Vector next(encoding.state_size());
  Candidate decoded{.x = optimum.x};
  encoding.encode(optimum, fixed_point);
  encoding.step(0, fixed_point, next);
  encoding.decode(fixed_point, decoded);
  const double error = metered_.take_error(2 * fixed_point.norm() + optimum.x.norm());
  Comparison all = equal(Point(next, error), Point(fixed_point, error)).saying("a step moves z*") &
                   equal(Point(decoded.x, error), Point(optimum.x)).saying("z* decodes to another point");
  if (optimum.multipliers.size() == 0) return all;
  return std::move(all) & equal(Point(decoded.multipliers, error), Point(optimum.multipliers, error))
                              .saying("z* decodes to other multipliers");
}

}  // namespace firmly::detail
