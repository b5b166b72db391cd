#include <firmly/properties/laws/probe.hpp>
#include <firmly/theory/catalogue/entry.hpp>
#include <firmly/theory/linear_algebra/norm.hpp>

#include <algorithm>
#include <cmath>

namespace firmly::detail {
namespace {

constexpr double not_a_number = std::numeric_limits<double>::quiet_NaN();
constexpr Index most_probing_steps = 24;
constexpr std::size_t remembered_values = 6;

bool is_derivative(Oracle oracle) { return oracle == Oracle::gradient || oracle == Oracle::subgradient; }

/// Calls the oracle, and says what is wrong with its answer, if anything. The buffer starts as NaN, so an
/// entry that the oracle leaves unwritten shows.
std::string call_and_inspect(const Subject& subject, Oracle oracle, const Vector& x, double step,
                             Vector& out) {
  out.setConstant(subject.output_size(oracle, x.size()), not_a_number);
  try {
    subject.call(oracle, x, step, out);
  } catch (const SubjectUnavailable&) {
    throw;
  } catch (const SubjectLost& loss) {
    throw OracleFailure(fmt::format("{}: {}", to_string(oracle), loss.what()), oracle, x, step);
  } catch (const std::exception& error) {
    return fmt::format("{} failed: {}", to_string(oracle), error.what());
  }
  if (is_scalar(oracle)) {
    return out[0] > -infinity ? "" : fmt::format("{} returned {}", to_string(oracle), out[0]);
  }
  const auto bad = std::find_if(out.begin(), out.end(), [](double entry) { return !std::isfinite(entry); });
  if (bad == out.end()) return {};
  return fmt::format("{} returned {} in entry {} of {}", to_string(oracle), *bad, bad - out.begin() + 1,
                     out.size());
}

/// Whether the answers grow astronomically on the way from the origin to x, so that the true one has no
/// double.
bool truly_overflows(const Subject& subject, Oracle oracle, const Vector& x, double step) {
  const double astronomical = std::cbrt(std::numeric_limits<double>::max());
  double sound = 1 / x.lpNorm<Eigen::Infinity>();
  double failing = 1;
  Vector out;
  for (int halving = 0; halving < 12 && sound < failing; ++halving) {
    const double scale = std::sqrt(sound * failing);
    if (!call_and_inspect(subject, oracle, scale * x, step, out).empty() || !out.allFinite()) {
      failing = scale;
    } else if (out.lpNorm<Eigen::Infinity>() > astronomical) {
      return true;
    } else {
      sound = scale;
    }
  }
  return false;
}

/// Scales a sum over a sample of probing steps up to one over all coordinates.
double sample_factor(Index n) {
  return static_cast<double>(n) / static_cast<double>(std::min(n, most_probing_steps));
}

}  // namespace

std::vector<Vector> probing_steps(Index n, double length) {
  std::vector<Vector> steps;
  SeededSource signs(0);
  for (Index i = 0; i < std::min(n, most_probing_steps); ++i) {
    Vector step = length * Vector::Unit(n, i);
    if (n > most_probing_steps) {
      // Every coordinate moves in exactly one step, so none that matters is passed over.
      for (Index j = i + most_probing_steps; j < n; j += most_probing_steps)
        step[j] = signs.chance(0.5) ? length : -length;
    }
    steps.push_back(std::move(step));
  }
  return steps;
}

Probe::Probe(const Subject& subject, Scrutiny& scrutiny)
    : subject_(&subject), scrutiny_(&scrutiny), view_(view_as_operator(subject.description())) {}

Accuracy Probe::accuracy() const {
  Accuracy accuracy = subject_->accuracy();
  accuracy.relative = std::max(scrutiny_->accuracy.value_or(accuracy.relative), 2 * ulp);
  return accuracy;
}

Probe Probe::conjugate() const {
  Probe other = *this;
  other.conjugated_ = !conjugated_;
  other.view_ = {.resolvent = view_.inverse_resolvent,
                 .inverse_resolvent = view_.resolvent,
                 .monotone = true,
                 .is_subdifferential = true};
  return other;
}

Oracle Probe::own(Oracle oracle) const {
  if (!conjugated_) return oracle;
  return oracle == Oracle::value  ? Oracle::conjugate_value
         : oracle == Oracle::prox ? Oracle::conjugate_prox
                                  : oracle;
}

Vector Probe::answer(Oracle oracle, const Vector& x, double step) const {
  const auto unknown = [&] {
    return Vector::Constant(subject_->output_size(oracle, x.size()), not_a_number);
  };
  const Accuracy& range = subject_->accuracy();
  const bool beyond =
      !std::all_of(x.begin(), x.end(), [&](double entry) { return std::abs(entry) <= range.max_abs; });
  if (beyond && !x.allFinite()) return unknown();
  if (takes_step(oracle)) {
    const auto allowed = [&](double t) {
      return t >= range.min_step * (1 - 2 * ulp) && t <= range.max_step * (1 + 2 * ulp);
    };
    const bool of_inverse = oracle == Oracle::conjugate_prox || oracle == Oracle::inverse_resolvent;
    if (beyond || !(allowed(step) || (of_inverse && allowed(1 / step)))) return unknown();
  }
  if (is_derivative(oracle) && subject_->has(Oracle::value) &&
      !std::isfinite(scalar_answer(Oracle::value, x)))
    return unknown();
  Vector out;
  const std::string fault = call_and_inspect(*subject_, oracle, x, step, out);
  if (fault.empty()) return out;
  if (beyond || is_excused(oracle, x, step)) return unknown();
  throw OracleFailure(fault, oracle, x, step);
}

double Probe::scalar_answer(Oracle oracle, const Vector& x) const {
  if (!subject_->description().out_of_process) return answer(oracle, x, 0)[0];
  auto& values = scrutiny_->values;
  for (const auto& known : values) {
    if (known.subject == subject_ && known.oracle == oracle && known.x.size() == x.size() && known.x == x)
      return known.value;
  }
  const double value = answer(oracle, x, 0)[0];
  if (values.size() == remembered_values) values.erase(values.begin());
  values.push_back({subject_, oracle, x, value});
  return value;
}

bool Probe::is_excused(Oracle oracle, const Vector& x, double step) const {
  if (truly_overflows(*subject_, oracle, x, step)) return true;
  if (!is_derivative(oracle) || !subject_->has(Oracle::value)) return false;
  // On the edge of the domain there need be no gradient, nor even a subgradient.
  const double length = std::max(4 * reach(Point(x)), std::sqrt(std::numeric_limits<double>::min()));
  return std::ranges::any_of(probing_steps(x.size(), length), [&](const Vector& offset) {
    return !std::isfinite(scalar_answer(Oracle::value, x + offset) +
                          scalar_answer(Oracle::value, x - offset));
  });
}

bool Probe::is_in_range(const Point& x) const {
  const double largest = subject_->accuracy().max_abs;
  return x.is_finite() && (x.length() <= largest || x.value().lpNorm<Eigen::Infinity>() <= largest);
}

double Probe::reach(const Point& x) const {
  return x.radius() + accuracy().radius(Oracle::value, 0, x.length(), 0);
}

Point Probe::tolerated(const Point& x) const { return x.widened(reach(x) - x.radius()); }

Point Probe::ask(Oracle oracle, const Point& x, double step) const {
  Point out(answer(oracle, x.value(), step));
  const double radius = accuracy().radius(oracle, step, x.length(), out.length());
  return std::move(out).widened(radius);
}

bool Probe::accepts(const Point& x) const {
  return subject_->kind() == Kind::set ? scalar_answer(Oracle::contains, x.value()) > 0
                                       : scalar_answer(own(Oracle::value), x.value()) < infinity;
}

Real Probe::scalar(Oracle oracle, const Point& x, double slope) const {
  if (!is_in_range(x)) return Real::unknown();
  oracle = own(oracle);
  const double value = scalar_answer(oracle, x.value());
  Real result(value, accuracy().radius(oracle, 0, x.length(), std::abs(value)) + slope * reach(x));
  if (!careful() || !result.is_finite() || reach(x) == 0) return result;

  // A jump upward is not slope: the function is closed, and a penalty on nonzeros jumps at every zero. So the
  // rise is read between the first and the second step, where for a convex function it is no smaller.
  for (const Vector& offset : probing_steps(x.size(), reach(x))) {
    double change = 0;
    for (const double side : {1.0, -1.0}) {
      const double near = scalar_answer(oracle, x.value() + side * offset);
      if (!std::isfinite(near)) continue;
      const double far = scalar_answer(oracle, x.value() + 2 * side * offset);
      change =
          std::max({change, result.value - near, std::abs((std::isfinite(far) ? far : result.value) - near)});
    }
    result.radius += change * std::sqrt(sample_factor(x.size()));
  }
  // In a thin or narrow domain all those steps may lead outside. One toward the origin stays in a cone, and
  // one toward the prox stays in any convex domain, where it descends most steeply.
  std::vector<Vector> aims{Vector::Zero(x.size())};
  try {
    if (oracle != Oracle::support && view_.resolvent && view_.monotone)
      aims.push_back(answer(*view_.resolvent, x.value(), subject_->accuracy().min_step));
  } catch (const SubjectUnavailable&) {
    // The law may not need the prox at that step, so it goes on without.
  }
  for (const Vector& aim : aims) {
    const double share = std::min(reach(x) / safe_norm(aim - x.value()), 1.0);
    const double nearer = scalar_answer(oracle, x.value() + share * (aim - x.value()));
    if (nearer < result.value) result.radius += result.value - nearer;
  }
  return result;
}

Point Probe::stepped(std::optional<Oracle> oracle, const Point& x, double step) const {
  // A radius passes through by nonexpansiveness, which takes monotonicity.
  if (!oracle || !x.is_finite() || (x.radius() > 0 && !view_.monotone)) return Point::unknown(x.size());
  return ask(*oracle, x, step).widened(x.radius());
}

Point Probe::apply(const Point& x) const {
  return view_.forward ? image(*view_.forward, x) : Point::unknown(x.size());
}

Point Probe::image(Oracle oracle, const Point& x) const {
  if (!is_in_range(x)) return Point::unknown(subject_->output_size(oracle, x.size()));
  Point out = ask(oracle, x);
  if (!careful()) return out.widened(std::abs(view_.lipschitz.value_or(1)) * x.radius());
  if (!out.is_finite() || reach(x) == 0) return out;

  // At an exact point the answer must be right even on a kink, so a jump counts only where x is uncertain.
  const bool uncertain = x.radius() > 0;
  double squared = 0;
  for (const Vector& offset : probing_steps(x.size(), reach(x))) {
    double change = 0;
    for (const double side : {1.0, -1.0}) {
      const Vector near = answer(oracle, x.value() + side * offset, 0);
      if (uncertain && !near.allFinite()) return Point::unknown(out.size());
      const double rise = safe_norm(answer(oracle, x.value() + 2 * side * offset, 0) - near);
      change =
          std::max({change, std::isfinite(rise) ? rise : 0, uncertain ? safe_norm(near - out.value()) : 0});
    }
    squared += change * change;
  }
  return out.widened(std::sqrt(squared));
}

GraphPoint Probe::graph_by_resolvent(const Point& x, double step) const {
  Point p = resolvent(x, step);
  Point u = (x - p) / step;
  return {std::move(p), std::move(u)};
}

void Probe::keep(Quantity quantity) const {
  auto& shown = scrutiny_->shown;
  const auto earlier = std::ranges::find(shown, quantity.name, &Quantity::name);
  if (earlier == shown.end()) {
    shown.push_back(std::move(quantity));
  } else {
    *earlier = std::move(quantity);
  }
}

Point Probe::show(std::string_view name, Point point) const {
  if (careful()) keep({std::string(name), std::vector<double>(point.value().begin(), point.value().end())});
  return point;
}

Real Probe::show(std::string_view name, Real number) const {
  if (careful()) keep({std::string(name), number.value});
  return number;
}

}  // namespace firmly::detail
