#include <firmly/properties/rates/metered_method.hpp>
#include <firmly/theory/catalogue/entry.hpp>

#include <algorithm>

namespace firmly::detail {

double setting_of(const Encoding& encoding, std::string_view name) {
  const auto found = std::ranges::find(encoding.tunables(), name, &Tunable::name);
  return found == encoding.tunables().end() ? 1 : found->value;
}

MeteredMethod::MeteredMethod(const Method& method, const Splitting& splitting, const Settings& settings,
                             double target_error)
    : encoding_(instantiate(method, meter_.watch(splitting), settings)),
      guarantee_(encoding_->guarantee()),
      target_error_(target_error + ulp * splitting.target.norm()),
      step_(setting_of(*encoding_, "step")),
      scratch_(encoding_->state_size()) {}

double MeteredMethod::take_error(double size) {
  const double called = meter_.take(step_) + (1 + step_) * target_error_ + 4 * ulp * size;
  const double error = guarantee_.error_gain * (called + encoding_->inner_error(called));
  return std::isnan(error) ? infinity : error;
}

Real MeteredMethod::squared_length(const Vector& z, double error) {
  const Metric& metric = guarantee_.metric;
  const double squared = metric.squared_norm(z, scratch_);
  const double of_maps = metric.apply ? guarantee_.error_gain * meter_.take(step_) : 0;
  const double moved = std::sqrt(metric.norm) * error;
  const double length = z.norm();
  const double rounding = (static_cast<double>(z.size() + 8) * ulp * metric.norm * length + of_maps) * length;
  return {squared, moved * (2 * std::sqrt(squared + rounding) + moved) + rounding};
}

}  // namespace firmly::detail
