#include <firmly/algorithms/operand.hpp>
#include <firmly/properties/rates/meter.hpp>
#include <firmly/theory/catalogue/entry.hpp>
#include <firmly/theory/linear_algebra/norm.hpp>

#include <algorithm>
#include <utility>

namespace firmly::detail {
namespace {

class MeteredBackend final : public Backend {
 public:
  MeteredBackend(Subject inner, std::shared_ptr<ErrorMeter::Totals> totals)
      : inner_(std::move(inner)),
        view_(view_with_implied_constants(inner_.description())),
        totals_(std::move(totals)) {}

  void call(Oracle oracle, ConstVectorRef x, double step, VectorRef out) override {
    inner_.call(oracle, x, step, out);
    const Accuracy& accuracy = inner_.accuracy();
    const bool trusted = x.lpNorm<Eigen::Infinity>() <= accuracy.max_abs &&
                         (!takes_step(oracle) || (step >= accuracy.min_step && step <= accuracy.max_step));
    const double radius = trusted ? accuracy.radius(oracle, step, safe_norm(x), safe_norm(out)) : infinity;
    // The answer is off by one radius from the exact one at an input that is off by another.
    if (oracle == view_.resolvent) {
      totals_->direct += 2 * radius;
      totals_->steepest = std::max(totals_->steepest, safe_norm(x - out) / step);
    } else if (inner_.kind() == Kind::map) {
      totals_->direct += (1 + view_.lipschitz.value_or(1)) * radius;
    } else if (oracle == Oracle::value) {
      totals_->forward += radius;
    } else if (inner_.kind() == Kind::linear) {
      totals_->forward += (1 + view_.lipschitz.value_or(infinity)) * radius;
    } else {
      // A subgradient at a nearby input is an approximate one here, which only the values feel.
      totals_->forward += (1 + view_.lipschitz.value_or(1)) * radius;
      totals_->longest_slope = std::max(totals_->longest_slope, safe_norm(out));
      totals_->steepest = std::max(totals_->steepest, safe_norm(out));
    }
  }
  const Structure* structure() const override { return inner_.structure(); }

 private:
  Subject inner_;
  OperatorView view_;
  std::shared_ptr<ErrorMeter::Totals> totals_;
};

}  // namespace

Splitting ErrorMeter::watch(Splitting splitting) const {
  for (Part& part : splitting.parts)
    part.subject = {part.subject.description(), std::make_shared<MeteredBackend>(part.subject, totals_)};
  return splitting;
}

double ErrorMeter::take(double step) {
  const double error = std::exchange(totals_->direct, 0) + (1 + step) * std::exchange(totals_->forward, 0);
  return std::isnan(error) ? infinity : error;
}

}  // namespace firmly::detail
