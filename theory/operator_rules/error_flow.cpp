#include <firmly/theory/operator_rules/error_flow.hpp>
#include <firmly/theory/operator_rules/parts.hpp>

#include <algorithm>
#include <cmath>

namespace firmly::detail {
namespace {

double norm_at_origin(const Subject& part, Oracle oracle, Index length) {
  if (part.kind() == Kind::linear) return 0;
  const Vector origin = Vector::Zero(part.dimension().value_or(length));
  Vector image(origin.size());
  part.call(oracle, origin, 0, image);
  require(image.allFinite(), "{} must be defined everywhere; at 0 its {} is not finite", part.name(),
          to_string(oracle));
  return image.norm();
}

}  // namespace

ErrorFlow ErrorFlow::through(const Subject& part, Oracle oracle, std::optional<double> lipschitz) const {
  const Accuracy& own = part.accuracy();
  const double gain = std::abs(lipschitz.value_or(1));
  ErrorFlow next = *this;
  next.size_ = {.offset = norm_at_origin(part, oracle, length_)};
  next.size_.add(gain, size_);
  // The part errs in its input, which the gain carries, and in its output.
  next.error_ = {.offset = (1 + gain) * own.relative * own.floor};
  next.error_.add((1 + gain) * own.relative, size_);
  next.error_.add(own.relative, next.size_);
  next.error_.add(gain, error_);
  // An entry of a computed vector is bounded only by its norm, and ‖x‖ ≤ √n·max_abs.
  const bool is_input = error_.slope == 0 && size_.slope == 1;
  const double spread = is_input ? 1 : size_.slope * std::sqrt(static_cast<double>(length_));
  next.max_abs_ = std::min(max_abs_, (own.max_abs - size_.offset) / spread);
  return next;
}

ErrorFlow ErrorFlow::times(double factor) const {
  ErrorFlow next = *this;
  next.size_ = next.error_ = {};
  next.size_.add(std::abs(factor), size_);
  next.error_.add(std::abs(factor), error_);
  next.error_.add(2 * ulp, next.size_);
  return next;
}

ErrorFlow ErrorFlow::plus(const ErrorFlow& other) const {
  ErrorFlow next = *this;
  next.size_.add(1, other.size_);
  next.error_.add(1, other.error_);
  next.error_.add(ulp, next.size_);
  next.max_abs_ = std::min(max_abs_, other.max_abs_);
  return next;
}

Accuracy ErrorFlow::accuracy(std::string_view rule) const {
  Accuracy total = closed_form();
  total.relative = std::max(total.relative, error_.slope);
  total.floor = error_.offset / total.relative;
  total.max_abs = max_abs_;
  require_some_range(rule, total);
  return total;
}

}  // namespace firmly::detail
