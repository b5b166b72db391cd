#include <firmly/properties/laws/bounded.hpp>
#include <firmly/theory/linear_algebra/norm.hpp>

#include <algorithm>
#include <cmath>
#include <limits>

namespace firmly::detail {
namespace {

using Limits = std::numeric_limits<double>;

/// A case decides when its radius is at most this share of its terms.
constexpr double deciding_share = 0.01;

/// Bounds the error of a sum of `terms` products whose sizes add up to `size`, underflow included.
double rounding(double size, Index terms = 1) {
  return static_cast<double>(terms) * Limits::epsilon() * size + Limits::min();
}

Real rounded(double value, double radius) { return {value, radius + rounding(std::abs(value))}; }

Point rounded(Vector value, double radius) {
  Point point(std::move(value), radius);
  const double error = rounding(point.length());
  return std::move(point).widened(error);
}

Comparison compare(Real left, Real right, double excess) {
  const double terms = std::max(std::abs(left.value), std::abs(right.value));
  return {{left.value, right.value, excess, left.radius + right.radius + rounding(terms)}, terms};
}

}  // namespace

Real Real::unknown() { return {Limits::quiet_NaN(), Limits::infinity()}; }
bool Real::is_finite() const { return std::isfinite(value) && std::isfinite(radius); }

Point::Point(Vector midpoint, double radius)
    : value_(std::move(midpoint)), radius_(radius), length_(safe_norm(value_)) {}
Point Point::unknown(Index size) {
  return Point(Vector::Constant(size, Limits::quiet_NaN()), Limits::infinity());
}
bool Point::is_finite() const { return std::isfinite(length_) && std::isfinite(radius_); }

Point Point::exact() const {
  Point midpoint = *this;
  midpoint.radius_ = 0;
  return midpoint;
}

Point Point::widened(double by) const& { return Point(*this).widened(by); }
Point Point::widened(double by) && {
  radius_ += by;
  return std::move(*this);
}

Real operator+(Real a, Real b) { return rounded(a.value + b.value, a.radius + b.radius); }
Real operator-(Real a, Real b) { return a + -b; }
Real operator-(Real a) { return {-a.value, a.radius}; }
Real operator*(Real a, Real b) {
  return rounded(a.value * b.value, std::abs(a.value) * b.radius + (std::abs(b.value) + b.radius) * a.radius);
}
Real operator/(Real a, Real b) {
  const double least = std::abs(b.value) - b.radius;
  if (!(least > 0)) return Real::unknown();
  const double quotient = a.value / b.value;
  return rounded(quotient, (a.radius + std::abs(quotient) * b.radius) / least);
}
Real abs(Real a) { return {std::abs(a.value), a.radius}; }
Real square(Real a) { return a * a; }
Real sqrt(Real a) {
  const double root = std::sqrt(std::max(a.value, 0.0));
  return rounded(root, a.radius < a.value ? a.radius / root : std::sqrt(a.radius));
}

Point operator+(const Point& a, const Point& b) {
  return rounded(a.value() + b.value(), a.radius() + b.radius());
}
Point operator-(const Point& a, const Point& b) {
  return rounded(a.value() - b.value(), a.radius() + b.radius());
}
Point operator-(Point&& a, const Point& b) {
  const double radius = a.radius() + b.radius();
  Vector difference = std::move(a).into_value();
  difference -= b.value();
  return rounded(std::move(difference), radius);
}
Point operator*(Real factor, const Point& a) {
  return rounded(factor.value * a.value(),
                 std::abs(factor.value) * a.radius() + factor.radius * (a.length() + a.radius()));
}
Point operator/(const Point& a, Real divisor) {
  const double least = std::abs(divisor.value) - divisor.radius;
  if (!(least > 0)) return Point::unknown(a.size());
  return rounded(a.value() / divisor.value,
                 (a.radius() + a.length() / std::abs(divisor.value) * divisor.radius) / least);
}

Real dot(const Point& a, const Point& b) {
  return {a.value().dot(b.value()), a.length() * b.radius() + (b.length() + b.radius()) * a.radius() +
                                        rounding(a.length() * b.length(), a.size())};
}
Real norm(const Point& a) { return {a.length(), a.radius() + rounding(a.length(), a.size())}; }
Real squared_norm(const Point& a) { return dot(a, a); }

Point mix(const Point& a, const Point& b, double weight) {
  // Written from a, so that a coordinate which both share, such as a bound, comes out exactly.
  return rounded(a.value() + weight * (b.value() - a.value()),
                 std::abs(1 - weight) * a.radius() +
                     std::abs(weight) * (b.radius() + rounding(a.length() + b.length())));
}

Comparison::Comparison(const Sides& sides, double terms) {
  if (!std::isfinite(sides.excess) || !std::isfinite(sides.radius)) return;
  sides_ = sides;
  if (sides.excess > sides.radius) {
    outcome_ = Outcome::violated;
  } else if (sides.radius <=
             deciding_share * (terms > 0 ? terms : 1)) {  // Both sides vanish on a flat piece.
    outcome_ = Outcome::holds;
  }
}

Comparison Comparison::success() {
  Comparison fact;
  fact.outcome_ = Outcome::holds;
  return fact;
}

Comparison Comparison::failure(std::string message) {
  Comparison fact;
  fact.outcome_ = Outcome::violated;
  fact.message_ = std::move(message);
  return fact;
}

Comparison Comparison::beside(Real terms) const {
  if (outcome_ != Outcome::undecided || !sides_ || !terms.is_finite()) return *this;
  return {*sides_, std::max({std::abs(terms.value), std::abs(sides_->left), std::abs(sides_->right)})};
}

Comparison Comparison::saying(std::string_view message) && {
  if (violated() && message_.empty()) message_ = message;
  return std::move(*this);
}

Comparison operator<=(Real left, Real right) { return compare(left, right, left.value - right.value); }
Comparison operator>=(Real left, Real right) { return compare(left, right, right.value - left.value); }
Comparison equal(Real left, Real right) { return compare(left, right, std::abs(left.value - right.value)); }
Comparison equal(const Point& left, const Point& right) {
  return compare({left.length(), left.radius()}, {right.length(), right.radius()},
                 safe_norm(left.value() - right.value()));
}

Comparison operator&(Comparison a, Comparison b) {
  return b.outcome() > a.outcome() ? std::move(b) : std::move(a);
}

}  // namespace firmly::detail
