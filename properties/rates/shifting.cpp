#include <firmly/properties/rates/planting.hpp>
#include <firmly/theory/catalogue/entry.hpp>

#include <algorithm>

namespace firmly::detail {
namespace {

class ShiftAndTilt final : public Backend {
 public:
  ShiftAndTilt(Subject inner, Vector shift, Vector tilt)
      : inner_(std::move(inner)), shift_(std::move(shift)), tilt_(std::move(tilt)), moved_(shift_.size()) {}

  void call(Oracle oracle, ConstVectorRef x, double step, VectorRef out) override {
    // Inverting the operator, or conjugating the function, exchanges the shift and the tilt.
    const bool inverse = oracle == Oracle::conjugate_value || oracle == Oracle::conjugate_prox ||
                         oracle == Oracle::inverse_resolvent || oracle == Oracle::support;
    const Vector& shift = inverse ? tilt_ : shift_;
    const Vector& tilt = inverse ? shift_ : tilt_;
    moved_ = x - shift;
    if (takes_step(oracle)) moved_ -= step * tilt;
    ask_inner(oracle, step, out);
    if (is_scalar(oracle)) {
      out[0] += inverse ? tilt.dot(x) : tilt.dot(moved_);
    } else {
      out += takes_step(oracle) || oracle == Oracle::project ? shift : tilt;
    }
  }
  const Structure* structure() const override { return inner_.structure(); }

 private:
  void ask_inner(Oracle oracle, double step, VectorRef out) const {
    if (inner_.kind() != Kind::set || inner_.has(oracle)) return inner_.call(oracle, moved_, step, out);
    if (oracle != Oracle::value)
      return inner_.call(oracle == Oracle::prox ? Oracle::project : Oracle::support, moved_, 0, out);
    inner_.call(Oracle::contains, moved_, 0, out);
    out[0] = zero_if(out[0] != 0);
  }

  Subject inner_;
  Vector shift_, tilt_, moved_;
};

Description as_indicator(Description set) {
  OracleSet oracles;
  if (set.oracles.contains(Oracle::project)) oracles.insert(Oracle::prox);
  if (set.oracles.contains(Oracle::contains)) oracles.insert(Oracle::value);
  if (set.oracles.contains(Oracle::support)) oracles.insert(Oracle::conjugate_value);
  set.kind = Kind::function;
  set.oracles = oracles;
  set.derived = {};
  set.claims = {.convex = set.claims.convex};
  return set;
}

}  // namespace

Subject shifted_and_tilted(const Subject& subject, const Vector& shift, const Vector& tilt, double error) {
  require(subject.kind() != Kind::linear, "{} would not stay linear if it were shifted", subject.name());
  require(shift.size() == tilt.size() && shift.size() == subject.dimension().value_or(shift.size()),
          "{} needs a shift and a tilt of its own dimension; got {} and {}", subject.name(), shift.size(),
          tilt.size());
  Description moved = subject.kind() == Kind::set && !tilt.isZero(0) ? as_indicator(subject.description())
                                                                     : subject.description();
  moved.dimension = shift.size();

  Accuracy& accuracy = moved.accuracy;
  accuracy.relative += 8 * ulp;
  const double size = shift.norm() + tilt.norm() + error / accuracy.relative;
  accuracy.floor += 2 * size;
  accuracy.floor_per_step += size;
  // Half of the range is left for the input, and half for the shift and the step times the tilt.
  accuracy.max_abs /= 2;
  const double reach = std::max(shift.lpNorm<Eigen::Infinity>(), tilt.lpNorm<Eigen::Infinity>());
  accuracy.max_step = std::min(accuracy.max_step, accuracy.max_abs / reach - 1);
  require(accuracy.max_step >= accuracy.min_step, "{} can be shifted and tilted by less than {}; got {}",
          subject.name(), accuracy.max_abs, reach);
  return {std::move(moved), std::make_shared<ShiftAndTilt>(subject, shift, tilt)};
}

}  // namespace firmly::detail
