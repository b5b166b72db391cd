#include <firmly/algorithms/inner/descent.hpp>
#include <firmly/algorithms/momentum.hpp>
#include <firmly/theory/catalogue/entry.hpp>

#include <algorithm>

namespace firmly::detail {

InnerDescent::InnerDescent(Operand part, Gradient gradient, std::optional<double> smooth, Index n,
                           std::int64_t iterations)
    : part_(std::move(part)),
      gradient_(std::move(gradient)),
      backtracks_(!smooth),
      iterations_(iterations),
      longest_step_(part_.subject().accuracy().max_step),
      step_(std::min(longest_step_,
                     1 / (smooth.value_or(1) + (part_.view().resolvent ? 0 : 1 / part_.cocoercive())))),
      ahead_(n),
      next_(n),
      slope_(n),
      moved_(n),
      work_(n) {}

void InnerDescent::slope_at(ConstVectorRef x, VectorRef out) {
  gradient_(x, out);
  if (part_.view().resolvent) return;
  part_.forward(x, work_);
  out += work_;
}

double InnerDescent::advance() {
  slope_at(ahead_, slope_);
  for (;; step_ /= 2) {
    next_ = moved_ = ahead_ - step_ * slope_;
    if (part_.view().resolvent) part_.resolvent(moved_, step_, next_);
    // (y − x)/t + ∇s(x) − ∇s(y) lies in (F + ∇s)x, and I − t∇s is nonexpansive for t ≤ 1/L.
    const double residual = (next_ - ahead_).norm() / step_;
    if (!backtracks_) return residual;
    slope_at(next_, moved_);
    const double change = (moved_ - slope_).norm();
    const bool is_rounding = residual * step_ <= 4 * ulp * ahead_.norm();
    if (change <= residual || is_rounding || !std::isfinite(residual) || step_ < 1e-100)
      return residual + change;
  }
}

double InnerDescent::improve(VectorRef x) {
  if (backtracks_) step_ = std::min(2 * step_, longest_step_);
  MomentumSchedule momentum;
  ahead_ = x;
  double residual = infinity;
  double enough = 0;
  for (std::int64_t k = 0; k < iterations_; ++k) {
    residual = advance();
    if (k == 0) enough = 1e-8 * residual;
    if (!part_.view().is_subdifferential || (ahead_ - next_).dot(next_ - x) > 0) momentum.restart();
    ahead_ = next_ + momentum.next() * (next_ - x);
    x = next_;
    if (!(residual > std::max(enough, 8 * ulp * (x.norm() / step_ + slope_.norm())))) break;
  }
  return residual;
}

}  // namespace firmly::detail
