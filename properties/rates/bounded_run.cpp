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

Comparison BoundedRun::check_encoding(const Vector& x) {
  Comparison fixed = solution_is_fixed();
  if (fixed.violated()) return fixed;
  // Most runs do not come to rest, and that must not count as a verdict.
  Comparison resting = rest_is_solution(x);
  return resting.violated() ? resting : fixed;
}

/// The planted elements are a solution of the dual, so each lies in its part at every solution of a convex
/// problem. A step of length e leaves a residual of e times the settings or their inverses, and a point with
/// that residual misses such an inclusion by at most the root of the residual times its distance.
Comparison BoundedRun::rest_is_solution(const Vector& x) {
  Encoding& encoding = metered_.encoding();
  RunView run(metered_, planted_);
  const Trajectory ended = iterate(encoding, x, {.iterations = 6, .observer = [&](const Snapshot& now) {
                                                   return !run.follow(now) || run.has_settled();
                                                 }});
  if (!run.has_settled()) return {};
  const Guarantee& guarantee = metered_.guarantee();
  double residual =
      run.error() * (1 + guarantee.metric.norm) / (guarantee.lyapunov ? guarantee.lyapunov->weight : 1);
  for (const Tunable& tunable : encoding.tunables())
    residual *= tunable.value > 0 ? tunable.value + 1 / tunable.value : 1;
  Candidate decoded{.x = x};
  encoding.decode(ended.state, decoded);
  double distance = residual + (decoded.x - planted_.optimum.x).norm() +
                    std::sqrt(run.distance(RunView::When::now, 1).value);
  Comparison all;
  for (std::size_t i = 0; i < planted_.splitting.parts.size(); ++i) {
    const Subject& part = planted_.splitting.parts[i].subject;
    const Vector& element = planted_.optimum.elements[i].value;
    const OperatorView view = view_as_operator(part.description());
    if (part.kind() == Kind::operator_) return {};
    const bool is_map = part.kind() == Kind::map;
    const bool is_on_image =
        planted_.splitting.parts[i].name == "g" && planted_.optimum.multipliers.size() > 0;
    if (!is_map && (!view.resolvent || is_on_image)) continue;
    const Oracle oracle = is_map ? Oracle::apply : view.resolvent.value_or(Oracle::prox);
    const Vector input = is_map ? decoded.x : decoded.x + element;
    Vector back(x.size());
    part.call(oracle, input, 1, back);
    distance += element.norm();
    const double radius = 8 * std::sqrt(residual * distance * (1 + view.lipschitz.value_or(0))) +
                          2 * part.accuracy().radius(oracle, 1, input.norm(), back.norm());
    all = std::move(all) & equal(Point(back, radius), Point(decoded.x));
  }
  return std::move(all).saying("the state stands still, and decodes to no solution");
}

Comparison BoundedRun::solution_is_fixed() {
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
