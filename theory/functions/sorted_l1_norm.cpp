#include <firmly/theory/functions/isotonic.hpp>
#include <firmly/theory/functions/separable.hpp>

namespace firmly {
using namespace detail;
namespace {

class SortedL1 {
 public:
  explicit SortedL1(Coefficients weight) : weight_(std::move(weight)) {}

  double value(ConstVectorRef x) {
    rank(x);
    double sum = 0;
    for (Index k = 0; k < x.size(); ++k) sum += weight_[k] * std::abs(x[place(k)]);
    return sum;
  }

  /// The sorted sizes less the weights, made nonincreasing and cut off at zero.
  void prox(ConstVectorRef x, double step, VectorRef out) {
    rank(x);
    negated_.resize(x.size());
    for (Index k = 0; k < x.size(); ++k) negated_[k] = step * weight_[k] - std::abs(x[place(k)]);
    isotonic_regression(negated_, negated_, pools_);
    for (Index k = 0; k < x.size(); ++k)
      out[place(k)] = std::copysign(std::max(-negated_[k], 0.0), x[place(k)]);
  }

  void subgradient(ConstVectorRef x, VectorRef out) {
    rank(x);
    for (Index k = 0; k < x.size(); ++k) out[place(k)] = weight_[k] * sign_of(x[place(k)]);
  }

  /// The greatest factor up to 1 that brings y into the dual ball, where the k largest sizes add up to no
  /// more than the first k weights.
  double fit(ConstVectorRef y) {
    rank(y);
    double factor = 1;
    double sizes = 0;
    double weights = 0;
    for (Index k = 0; k < y.size(); ++k) {
      sizes += ranked_[static_cast<std::size_t>(k)].first;
      weights += weight_[k];
      if (sizes > weights) factor = std::min(factor, weights / sizes);
    }
    return factor;
  }

 private:
  void rank(ConstVectorRef x) {
    ranked_.clear();
    ranked_.reserve(static_cast<std::size_t>(x.size()));
    for (Index i = 0; i < x.size(); ++i)
      ranked_.emplace_back(std::isnan(x[i]) ? infinity : std::abs(x[i]), i);
    std::ranges::sort(ranked_, [](const auto& a, const auto& b) { return a.first > b.first; });
  }
  Index place(Index k) const { return ranked_[static_cast<std::size_t>(k)].second; }

  Coefficients weight_;
  std::vector<std::pair<double, Index>> ranked_;
  Vector negated_;
  IsotonicScratch pools_;
};

}  // namespace

Function sorted_l1_norm(const Coefficients& weight) {
  require_nonnegative("sorted-l1-norm", "weight", weight);
  for (Index k = 1; k < weight.values().size(); ++k) {
    require(weight[k] <= weight[k - 1], "sorted-l1-norm: weight must not increase; got {} after {}",
            weight[k], weight[k - 1]);
  }
  const auto f = std::make_shared<SortedL1>(weight);
  return make_function({
      .name = "sorted-l1-norm",
      .dimension = weight.dimension(),
      .value = [f](ConstVectorRef x) { return f->value(x); },
      .prox = [f](ConstVectorRef x, double step, VectorRef out) { f->prox(x, step, out); },
      .subgradient = [f](ConstVectorRef x, VectorRef out) { f->subgradient(x, out); },
      .conjugate_value = [f](ConstVectorRef y) { return zero_if(f->fit(y) >= 1 - membership_slack(1)); },
      .conjugate_prox =
          [f](ConstVectorRef y, double /*step*/, VectorRef out) {
            f->prox(y, 1, out);
            out = y - out;
            out *= f->fit(out);  // The difference cancels, and may fall just outside the ball.
          },
      .accuracy = closed_form(),
      .derived = {Oracle::conjugate_prox},
  });
}

namespace detail {
Entry sorted_l1_norm_entry() {
  return {
      .name = "sorted-l1-norm",
      .formula = "f(x) = Σ wₖ|x|₍ₖ₎, where |x|₍ₖ₎ is the kth largest size",
      .parameters = {{"weight", "w₁ ≥ w₂ ≥ … ≥ 0, or one number for all", 1}},
      .draw =
          [](Source& source, Index n) {
            Vector weight(n);
            for (double& entry : weight) entry = source.chance(0.15) ? 0 : source.positive();
            std::sort(weight.data(), weight.data() + n, std::greater<>());
            return Parameters{{"weight", weight}};
          },
      .make = [](const Arguments& given) -> Subject { return sorted_l1_norm(given.coefficients("weight")); }};
}
}  // namespace detail

}  // namespace firmly
