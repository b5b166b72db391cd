#include <firmly/algorithms/guarantee.hpp>

namespace firmly::detail {

bool Tunable::admits(double candidate) const {
  if (range == Range::off_or_on) return candidate == 0 || candidate == 1;
  return (candidate > 0 || (candidate == 0 && range == Range::closed)) &&
         (candidate < limit || (candidate == limit && range != Range::open));
}

double Metric::squared_norm(ConstVectorRef z, VectorRef scratch) const {
  if (!apply) return z.squaredNorm();
  apply(z, scratch);
  return std::abs(z.dot(scratch));
}

Metric norm_of(const Block& block) {
  return {.apply = [block](ConstVectorRef z, VectorRef out) {
    out.setZero();
    block.of(out) = block.of(z);
  }};
}

Bound km_bound(double averaged) {
  return {.law = "km-rate", .measure = Measure::step, .factor = [averaged](std::int64_t k) {
            return averaged / (static_cast<double>(k) * (1 - averaged));
          }};
}

Bound linear_bound(double contraction) {
  return {.law = "linear-rate", .measure = Measure::distance, .factor = [contraction](std::int64_t k) {
            return std::pow(contraction, 2 * static_cast<double>(k));
          }};
}

Bound proximal_bound(double step) {
  return {.law = "objective-rate", .measure = Measure::function_gap, .factor = [step](std::int64_t k) {
            return 1 / (4 * step * static_cast<double>(k));
          }};
}

Bound primal_error_bound(double step, double modulus) {
  return {
      .law = "distance-rate", .measure = Measure::error, .factor = proximal_bound(step * modulus / 2).factor};
}

}  // namespace firmly::detail
