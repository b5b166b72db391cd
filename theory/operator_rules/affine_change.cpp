#include <firmly/theory/operator_rules.hpp>
#include <firmly/theory/operator_rules/error_flow.hpp>
#include <firmly/theory/operator_rules/parts.hpp>

#include <algorithm>
#include <cmath>

namespace firmly {
using namespace detail;
namespace {

class AffineChange final : public Backend {
 public:
  AffineChange(Operator a, double scale, Coefficients offset, Coefficients shift)
      : a_(std::move(a)), scale_(scale), offset_(std::move(offset)), shift_(std::move(shift)) {}

  void call(Oracle oracle, ConstVectorRef x, double step, VectorRef out) override {
    const Index n = x.size();
    moved_.resize(n);
    if (oracle == Oracle::resolvent) {  // J(taA)(x + d − tc) − d.
      for (Index i = 0; i < n; ++i) moved_[i] = x[i] + shift_[i] - step * offset_[i];
      a_.resolvent(moved_, step * scale_, out);
      for (Index i = 0; i < n; ++i) out[i] -= shift_[i];
      return;
    }
    if (oracle == Oracle::apply) {
      for (Index i = 0; i < n; ++i) moved_[i] = x[i] + shift_[i];
    } else {  // The inverse is A⁻¹((· − c)/a) − d.
      for (Index i = 0; i < n; ++i) moved_[i] = (x[i] + step * shift_[i] - offset_[i]) / scale_;
    }
    a_.call(oracle, moved_, step / scale_, out);
    for (Index i = 0; i < n; ++i) out[i] = offset_[i] + scale_ * out[i];
  }

 private:
  Operator a_;
  double scale_;
  Coefficients offset_, shift_;
  Vector moved_;
};

/// The part's radius at the moved input and the scaled step, with the sizes there bounded by those here.
/// `reach` bounds the entries of c and d, and `size` their norms.
Accuracy changed_accuracy(Accuracy accuracy, double scale, double reach, double size) {
  const double stretch = std::max(scale, 1.0);
  accuracy.relative = stretch * accuracy.relative + 8 * ulp;
  accuracy.floor = stretch * accuracy.floor + 2 * size;
  accuracy.floor_per_step = stretch * accuracy.floor_per_step + size;
  accuracy.stiffness *= scale;
  // Half of the range is left for the input, and half for (1 + t)·reach, with t a step or its reciprocal.
  accuracy.max_abs *= std::min(scale, 1.0) / 2;
  const double longest = std::max(accuracy.max_abs / reach - 1, 0.0);
  accuracy.min_step = std::max(accuracy.min_step / scale, 1 / longest);
  accuracy.max_step = std::min(accuracy.max_step / scale, longest);
  return accuracy;
}

}  // namespace

Operator affine_change(const Operator& a, double scale, const Coefficients& offset,
                       const Coefficients& shift) {
  Description changed = a.description();
  const std::string& name = changed.name = "affine-change";
  require_positive(name, "scale", scale);
  require_finite(name, "offset", offset.values());
  require_finite(name, "shift", shift.values());
  changed.dimension =
      common_dimension(name, a.dimension(), common_dimension(name, offset.dimension(), shift.dimension()));

  Claims& claims = changed.claims;
  if (claims.strongly_monotone) *claims.strongly_monotone *= scale;
  if (claims.lipschitz) *claims.lipschitz *= scale;
  if (claims.cocoercive) *claims.cocoercive /= scale;

  const double reach = offset.values().lpNorm<Eigen::Infinity>() + shift.values().lpNorm<Eigen::Infinity>();
  const double size = reach * std::sqrt(static_cast<double>(changed.dimension.value_or(nominal_length)));
  Accuracy& accuracy = changed.accuracy = changed_accuracy(a.accuracy(), scale, reach, size);
  require_some_range(name, accuracy);
  // The resolvent asks A at ta, and the inverse resolvent at t/a. The latter is kept if some t suits both.
  const double least = std::max(accuracy.min_step, a.accuracy().min_step * scale);
  const double greatest = std::min(accuracy.max_step, a.accuracy().max_step * scale);
  if (a.has(Oracle::inverse_resolvent) && least <= greatest) {
    accuracy.min_step = least;
    accuracy.max_step = greatest;
  } else {
    changed.oracles.erase(Oracle::inverse_resolvent);
  }
  return Operator(Subject(changed, std::make_shared<AffineChange>(a, scale, offset, shift)));
}

namespace detail {
Entry affine_change_entry() {
  return {.name = "affine-change",
          .kind = Kind::operator_,
          .formula = "x ↦ c + a·A(x + d)",
          .parameters = {{"scale", "a > 0", 1},
                         {"offset", "c, a number or a vector", 0},
                         {"shift", "d, a number or a vector", 0}},
          .make = [](const Arguments& given) -> Subject {
            return affine_change(read_as_operator(given.only_part()), given.number("scale"),
                                 given.coefficients("offset"), given.coefficients("shift"));
          },
          .parts = "an operator A",
          .compose =
              [](Source& source, Index n, const PartSource& parts) {
                return draw_decidable("affine-change", [&] {
                  return Ingredients{
                      {(source.chance(0.8) ? draw_with_resolvent : draw_with_forward)(source, n, parts)},
                      {{"scale", source.positive()},
                       {"offset", source.offsets(n)},
                       {"shift", source.offsets(n)}}};
                });
              }};
}
}  // namespace detail

}  // namespace firmly
