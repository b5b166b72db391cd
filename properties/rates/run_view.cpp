#include <firmly/properties/rates/run_view.hpp>
#include <firmly/theory/catalogue/entry.hpp>

#include <algorithm>

namespace firmly::detail {
namespace {

double scalar_answer_of(const Subject& subject, Oracle oracle, const Vector& x) {
  Eigen::Matrix<double, 1, 1> answer{0.0};
  subject.call(oracle, x, 0, answer);
  return answer[0];
}

}  // namespace

RunView::RunView(MeteredMethod& method, const Planted& planted)
    : method_(method),
      planted_(planted),
      fixed_point_(method.encoding().state_size()),
      decoded_{.x = planted.optimum.x} {
  method.encoding().encode(planted.optimum, fixed_point_);
}

bool RunView::follow(const Snapshot& snapshot) {
  steps_ = snapshot.iterations;
  before_ = snapshot.previous;
  now_ = snapshot.state;
  if (steps_ == 1) start_ = before_;
  error_ = std::max(error_, method_.take_error(before_.norm() + now_.norm() + fixed_point_.norm()));
  drift_ += error_ * (2 * ((before_ - fixed_point_).norm() + (now_ - fixed_point_).norm()) + error_);
  still_steps_ = snapshot.displacement <= error_ ? still_steps_ + 1 : 0;
  return std::isfinite(error_);
}

Real RunView::odds() const {
  const Real averaged(guarantee().averaged.value_or(1), 4 * ulp);
  return averaged / (1 - averaged);
}

Real RunView::inverse_odds() const {
  const double averaged = guarantee().averaged.value_or(1);
  return 1 / Real(averaged, 4 * ulp * averaged) - 1;
}

const Vector& RunView::state(When when) const {
  if (when == When::start) return start_;
  return when == When::before ? before_ : now_;
}

const Vector& RunView::answer(When when) {
  method_.encoding().decode(state(when), decoded_);
  return decoded_.x;
}

Real RunView::step(double errors) { return method_.squared_length(now_ - before_, errors * error_); }

Real RunView::distance(When when, double errors) {
  return method_.squared_length(state(when) - fixed_point_, errors * error_);
}

Real RunView::answer_error() {
  return squared_norm(Point(answer(When::now) - planted_.optimum.x, (k() + 2) * error_));
}

Real RunView::objective(const Vector& x, bool with_sets) const {
  Real total;
  for (const Part& part : planted_.splitting.parts) {
    const Subject& f = part.subject;
    if (f.kind() == Kind::set) {
      // Without a membership test only the points that the method projected are known to be inside.
      const bool is_inside =
          f.has(Oracle::contains) ? scalar_answer_of(f, Oracle::contains, x) != 0 : steps_ > 1;
      if (with_sets && !is_inside) return Real::unknown();
      total = total + Real(0, method_.meter().steepest() *
                                  (error_ + f.accuracy().radius(Oracle::contains, 0, x.norm(), 0)));
      continue;
    }
    if (!f.has(Oracle::value)) return Real::unknown();
    const double value = scalar_answer_of(f, Oracle::value, x);
    const double radius = f.accuracy().radius(Oracle::value, 0, x.norm(), std::abs(value));
    // The terms of a slope may cancel, so the parameters and the curvature count beside the slopes seen.
    const double floor = f.accuracy().floor;
    const double slope =
        method_.meter().steepest() + floor + f.claims().smooth.value_or(0) * (floor + x.norm());
    total = total + Real(value, radius + slope * (radius + error_));
  }
  return total;
}

Real RunView::function_gap(When when) {
  return objective(answer(when), true) - objective(planted_.optimum.x, false);
}

Real RunView::gap_of_functions(When when) {
  return objective(answer(when), false) - objective(planted_.optimum.x, false);
}

Real RunView::miss_of_map(When when) {
  const Subject& map = planted_.splitting.part("T");
  const Vector x = answer(when);
  Vector image(x.size());
  map.call(Oracle::apply, x, 0, image);
  const double radius = map.accuracy().radius(Oracle::apply, 0, x.norm(), image.norm());
  return squared_norm(Point(answer(When::now) - image, 2 * (radius + k() * error_)));
}

const Lyapunov& RunView::lyapunov() const {
  if (!guarantee().lyapunov) throw std::logic_error("the method has no Lyapunov inequality");
  return *guarantee().lyapunov;
}

Real RunView::form(double value, double length, double errors) const {
  const double moved = errors * error_ + static_cast<double>(now_.size() + 2) * ulp * length;
  return {value, lyapunov().norm * moved * (2 * length + moved)};
}

Real RunView::energy(When when, double errors) const {
  const Vector offset = state(when) - fixed_point_;
  return form(lyapunov().energy(offset), offset.norm(), errors);
}

Real RunView::progress() const {
  const double squared = lyapunov().progress(before_ - fixed_point_, now_ - fixed_point_);
  return form(squared, std::sqrt(squared), 2);
}

Real RunView::longest_slope() const {
  const double slope = method_.meter().longest_slope();
  return {slope, error_ + ulp * slope};
}

}  // namespace firmly::detail
